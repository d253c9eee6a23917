//! Times interpn on the files that the criterion suite shares: `interpn-peer PREFIX DIMENSION`.
//! Prints the seconds of the fastest pass, and writes its values to `PREFIX.peer`.

use std::error::Error;
use std::time::Instant;

const NODES: usize = 9;
const PASSES: usize = 15;

fn read(path: &str) -> std::io::Result<Vec<f64>> {
    Ok(std::fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [prefix, dimension] = &arguments[..] else { return Err("usage: interpn-peer PREFIX DIMENSION".into()) };
    let dimension: usize = dimension.parse()?;
    let (at_nodes, points) = (read(&format!("{prefix}.nodes"))?, read(&format!("{prefix}.in"))?);
    let columns: Vec<&[f64]> = points.chunks(points.len() / dimension).collect();
    let (sizes, starts, steps) = (vec![NODES; dimension], vec![0.0; dimension], vec![1.0 / (NODES - 1) as f64; dimension]);
    let (mut values, mut seconds) = (vec![0.0; columns[0].len()], Vec::new());
    for _ in 0..PASSES {
        let start = Instant::now();
        interpn::multilinear::regular::interpn(&sizes, &starts, &steps, &at_nodes, &columns, &mut values)?;
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    println!("{}", seconds[0]);
    Ok(std::fs::write(format!("{prefix}.peer"), values.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<u8>>())?)
}
