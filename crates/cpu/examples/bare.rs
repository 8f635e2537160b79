//! Runs a flat image for so many cycles on the `m68k` crate alone, with no guards and none of our
//! corrections. `cargo xtask bench interpreter` measures our interpreter against it.

use std::error::Error;

use m68k::{CpuCore, CpuType, LinearMemoryBus};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, image, cycles] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: bare IMAGE CYCLES".into());
    };
    let mut bytes = std::fs::read(image)?;
    bytes.resize(1 << 24, 0);
    let (mut core, mut bus) = (CpuCore::new(), LinearMemoryBus::from_vec(bytes));
    core.set_cpu_type(CpuType::M68000);
    core.reset(&mut bus);
    core.reset_cycles = 0;
    let cycles = core.execute(&mut bus, cycles.parse()?);
    println!("D0={:08X} D1={:08X} CYC={cycles}", core.dar[0], core.dar[1]);
    Ok(())
}
