//! Writes the JavaScript and the types for a WebAssembly module: `MODULE FOLDER`.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> anyhow::Result<()> {
    let [_, module, folder] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        anyhow::bail!("give the module and a folder for the output");
    };
    Bindgen::new()
        .input_path(module)
        .out_name("reptil")
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}
