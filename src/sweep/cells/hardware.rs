//! The machine that a time was measured on.

use std::env::consts::{ARCH, OS};
use std::process::Command;
use std::sync::LazyLock;

use crate::fast::simd::InstructionSet;

const REGISTRY_KEY: &str = r"HKLM\HARDWARE\DESCRIPTION\System\CentralProcessor\0";

/// The processor's name. It is looked up only once, since that may start another program.
static PROCESSOR: LazyLock<Option<String>> = LazyLock::new(|| match OS {
    "macos" => from_sysctl(&printed("/usr/sbin/sysctl", &["machdep.cpu"])?),
    "windows" => printed("reg", &["query", REGISTRY_KEY])
        .and_then(|listing| from_registry(&listing))
        .or_else(|| std::env::var("PROCESSOR_IDENTIFIER").ok()),
    _ => from_cpuinfo(&std::fs::read_to_string("/proc/cpuinfo").ok()?),
});

pub(crate) fn description() -> String {
    let processor = PROCESSOR.as_deref().unwrap_or("an unnamed processor");
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!(
        "{processor}, {cores} cores, {ARCH} {OS}, {} kernels",
        InstructionSet::selected().name()
    )
}

fn printed(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The first value for `name`, in a listing of lines such as `model name : AMD EPYC`.
fn field<'a>(listing: &'a str, separator: &str, name: &str) -> Option<&'a str> {
    let mut fields = listing.lines().filter_map(|line| line.split_once(separator));
    let (_, value) = fields.find(|(key, _)| key.trim() == name)?;
    Some(value.trim()).filter(|value| !value.is_empty())
}

/// A virtual machine may give only a brand, and then the family and model tell the generation.
fn named(name: &str, family: Option<&str>, model: Option<&str>) -> String {
    match family.zip(model) {
        Some((family, model)) => format!("{name} (family {family}, model {model})"),
        None => name.to_owned(),
    }
}

fn from_cpuinfo(listing: &str) -> Option<String> {
    let field = |name| field(listing, ":", name);
    let name = field("model name").map(|name| named(name, field("cpu family"), field("model")));
    // For an Arm processor, Linux gives only numeric codes and no name.
    name.or_else(|| {
        Some(format!(
            "Arm (implementer {}, part {})",
            field("CPU implementer")?,
            field("CPU part")?
        ))
    })
}

fn from_sysctl(listing: &str) -> Option<String> {
    let field = |name| field(listing, ":", &format!("machdep.cpu.{name}"));
    Some(named(field("brand_string")?, field("family"), field("model")))
}

fn from_registry(listing: &str) -> Option<String> {
    let field = |name| field(listing, "REG_SZ", name);
    let after = |label| field("Identifier")?.split(' ').skip_while(|word| *word != label).nth(1);
    Some(named(field("ProcessorNameString")?, after("Family"), after("Model")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linux_names_the_first_processor() {
        let x86 = "processor\t: 0\ncpu family\t: 25\nmodel\t\t: 17\nmodel name\t: AMD EPYC\n\nmodel name\t: next\n";
        assert_eq!(from_cpuinfo(x86).unwrap(), "AMD EPYC (family 25, model 17)");
        let arm =
            "processor\t: 0\nCPU implementer\t: 0x41\nCPU architecture: 8\nCPU part\t: 0xd0c\n";
        assert_eq!(from_cpuinfo(arm).unwrap(), "Arm (implementer 0x41, part 0xd0c)");
    }

    #[test]
    fn macos_names_apple_s_processors_and_intel_s() {
        let apple = "machdep.cpu.core_count: 8\nmachdep.cpu.brand_string: Apple M2\n";
        assert_eq!(from_sysctl(apple).unwrap(), "Apple M2");
        let intel = "machdep.cpu.brand_string: Intel(R) Core(TM) i7-9750H\nmachdep.cpu.family: 6\n\
            machdep.cpu.extmodel: 9\nmachdep.cpu.model: 158\n";
        assert_eq!(from_sysctl(intel).unwrap(), "Intel(R) Core(TM) i7-9750H (family 6, model 158)");
    }

    #[test]
    fn windows_names_its_processor_without_the_padding() {
        let listing = "\r\nHKEY_LOCAL_MACHINE\\HARDWARE\\DESCRIPTION\\System\\CentralProcessor\\0\r\n    \
            VendorIdentifier    REG_SZ    AuthenticAMD\r\n    \
            Identifier    REG_SZ    AMD64 Family 25 Model 33 Stepping 0\r\n    \
            ProcessorNameString    REG_SZ    AMD Ryzen 7 5800X      \r\n    ~MHz    REG_DWORD    0xed8\r\n";
        assert_eq!(from_registry(listing).unwrap(), "AMD Ryzen 7 5800X (family 25, model 33)");
    }

    #[test]
    #[cfg(unix)]
    fn a_program_s_output_is_read_unless_it_cannot_start() {
        assert_eq!(printed("echo", &["a", "b"]).unwrap(), "a b\n");
        assert_eq!(printed("./no such program", &[]), None);
    }

    #[test]
    fn a_listing_without_a_name_gives_none() {
        let blank = "model name\t:\nmachdep.cpu.brand_string: \nProcessorNameString REG_SZ \n";
        for read in [from_cpuinfo, from_sysctl, from_registry] {
            assert_eq!([read(""), read(blank)], [None, None]);
        }
    }

    #[test]
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    #[cfg(any(target_os = "linux", target_os = "macos", windows))]
    fn this_machine_s_processor_has_a_name() {
        assert!(description().starts_with(PROCESSOR.as_ref().unwrap()));
    }
}
