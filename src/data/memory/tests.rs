use super::*;

/// More than any address space.
const VAST: usize = usize::MAX / 64 + 1;

#[test]
fn sizes_are_rounded_up_to_mebibytes() {
    let sizes = [1, (3 << 20) + 1, 9999 << 20, 10_000 << 20].map(size);
    assert_eq!(sizes, ["1 MiB", "4 MiB", "9999 MiB", "9.8 GiB"]);
    let shortage = OutOfMemory { in_use: Some(30 << 20), ..OutOfMemory::for_want_of(3 << 20) };
    assert_eq!(
        shortage.to_string(),
        "out of memory: another 7 MiB was needed, so at least 37 MiB in all"
    );
}

#[test]
fn a_refusal_has_the_bytes_that_were_asked_for() {
    let asked = |error: OutOfMemory| (error.more - (4 << 20)) as usize;
    assert_eq!(asked(ensure_room(VAST as u64).unwrap_err()), VAST);
    assert_eq!(asked(vectors::<u32>(3, VAST).unwrap_err()), 12 * VAST);
    assert_eq!(asked(reserve(&mut vec![0_u32; 48], VAST).unwrap_err()), 4 * (VAST + 3));
}

#[test]
fn room_doubles_only_when_it_runs_out() {
    let mut items = vectors::<u32>(3, 50).unwrap().remove(2);
    items.resize(43, 0);
    reserve(&mut items, 7).unwrap();
    assert_eq!(items.capacity(), 50);
    reserve(&mut items, 8).unwrap();
    assert_eq!(items.capacity(), 2 * 43 + 8);
}

#[cfg(target_os = "linux")]
#[test]
fn the_address_space_is_in_bytes() {
    let held = std::hint::black_box(Vec::<u8>::with_capacity(64 << 20));
    assert!(address_space().unwrap() > held.capacity() as u64);
    assert_eq!(own_figure("status", "Tgid:"), Some(std::process::id().into()));
}
