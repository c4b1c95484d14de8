use crate::tillctl::Tillctl;

#[test]
fn a_kit_goes_in_and_comes_out_as_files() {
    let tillctl = Tillctl::demo();
    assert!(
        tillctl
            .fails("kit export out")
            .contains("no layouts, views or resources")
    );
    assert!(
        tillctl
            .fails("kit import kit")
            .contains("kit is not a folder")
    );
    std::fs::create_dir_all(tillctl.path("kit/views")).unwrap();
    tillctl.write("kit/views/hello.liquid", "{{ 1 | plus }}");
    assert!(
        tillctl
            .fails("kit import kit")
            .contains("views/hello.liquid, line 1")
    );
    tillctl.write("kit/views/hello.liquid", "Hello\r\n");
    assert_eq!(
        tillctl.ok("kit import kit"),
        "Loaded 1 record, and removed 0.\n"
    );
    assert_eq!(tillctl.ok("kit export out"), "Wrote 2 files to out.\n");
    assert_eq!(
        std::fs::read(tillctl.path("out/views/hello.liquid")).unwrap(),
        b"Hello\n"
    );
    assert!(tillctl.fails("kit export out").contains("--force"));
    tillctl.ok("kit export out --force");
}
