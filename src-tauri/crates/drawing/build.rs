fn main() {
    // `include_dir!` does not tell Cargo about the files that it embeds.
    println!("cargo::rerun-if-changed=../../../ui/layouts");
    println!("cargo::rerun-if-changed=../../../ui/locales");
    println!("cargo::rerun-if-changed=../../../ui/menus");
    println!("cargo::rerun-if-changed=../../../ui/views");
    println!("cargo::rerun-if-changed=../../../print-templates");
}
