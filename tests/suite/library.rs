//! The standard library as a whole. What each function does is in `tests/transcripts/library`.

use std::fs;

use crate::run::{Folder, answers};

/// The name and the interface of each module that programs can name.
fn interfaces() -> Vec<(String, String)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/library/ocaml");
    let interface = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.expect("a file").path();
        let (initial, rest) = path.file_name()?.to_str()?.strip_suffix(".mli")?.split_at(1);
        Some((initial.to_uppercase() + rest, fs::read_to_string(&path).expect("its text")))
    };
    let all = fs::read_dir(folder).expect("the library").filter_map(interface);
    all.filter(|(name, _)| !name.starts_with("Camlinternal")).collect()
}

#[test]
fn every_item_of_every_module_loads() {
    let modules = interfaces();
    assert!(modules.len() > 40);
    let load =
        |(name, _): &(String, _)| format!("let module M = struct include {name} end in ();;\n");
    let phrases: String = modules.iter().map(load).collect();
    assert_eq!(answers(phrases), "- : unit = ()\n".repeat(modules.len()));
}

/// They share their code, which is safe only if nothing but the labels differs.
#[test]
fn a_labelled_interface_is_the_plain_one_with_labels() {
    let unlabel = |word: &str| match word.split_once(':') {
        Some(("prefix" | "suffix" | "rand" | "", _)) | None => word.to_owned(),
        Some((_, rest)) => rest.to_owned(),
    };
    for plain in ["Array", "Bytes", "List", "String"] {
        let is_labelled = |(name, _): &(String, _)| *name == format!("{plain}Labels");
        let (_, labelled) = interfaces().into_iter().find(is_labelled).unwrap();
        let erased: Vec<String> =
            labelled.replace("(::)", "( :: )").split_whitespace().map(unlabel).collect();
        let phrase = format!("let module M : sig {} end = {plain} in ();;", erased.join(" "));
        assert_eq!(answers(phrase), "- : unit = ()\n", "{plain}");
    }
}

/// A functor's result is a block in the order of its signature, so shared code needs one order.
#[test]
fn labelled_functors_keep_the_order_of_their_items() {
    let names = |file: &str| {
        let text = fs::read_to_string(format!("src/library/ocaml/{file}.mli")).unwrap();
        let values = text.lines().filter_map(|line| line.trim().strip_prefix("val "));
        values.map(|rest| rest.split(' ').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    for plain in ["Hashtbl", "Map", "Set"] {
        assert_eq!(names(&format!("camlinternal{plain}Labels")), names(&plain.to_lowercase()));
    }
    assert_eq!(names("unixLabels"), names("unix"));
}

#[test]
fn every_value_has_a_doc_line() {
    for (name, text) in interfaces().iter().filter(|(name, _)| !name.ends_with("Labels")) {
        let unlabelled = text.split("module ArrayLabels").next().unwrap();
        for paragraph in unlabelled.split("\n\n") {
            let is_value =
                ["val ", "external "].iter().any(|word| paragraph.trim().starts_with(word));
            assert!(!is_value || paragraph.contains("(** "), "{name}: {paragraph}");
        }
    }
}

#[test]
fn an_external_must_be_public_and_keep_its_type() {
    let accepted =
        [r#"plus : int -> int -> int = "%addint""#, r#"same : int -> int = "%identity""#];
    for declaration in accepted {
        assert_eq!(
            answers(format!("external {declaration};;")),
            format!("external {declaration}\n")
        );
    }
    let refused = [
        r#"magic : 'a -> 'b = "%identity""#,
        r#"address : string -> int = "%identity""#,
        r#"first : int -> int = "%field0""#,
        r#"cast : 'a -> int = "%identity""#,
        r#"letter : int -> bool = "%identity""#,
        r#"size : 'a -> int = "%array_length""#,
        r#"digest : string -> string = "mutop_md5""#,
        r#"missing : int -> int = "no_such_primitive""#,
    ];
    for declaration in refused {
        assert!(answers(format!("external {declaration};;")).contains("Error"), "{declaration}");
    }
}

#[test]
fn unsafe_accesses_are_checked() {
    let accesses = [
        "Array.unsafe_get [|1|] 1",
        "Array.unsafe_set [|1.|] (-1) 0.",
        "String.unsafe_get \"\" 9",
        "Bytes.unsafe_set (Bytes.create 1) 1 'a'",
        "Bytes.unsafe_fill (Bytes.create 1) 0 99 'a'",
        "Bytes.unsafe_blit Bytes.empty 0 (Bytes.create 9) 0 9",
        "String.unsafe_blit \"abc\" 0 Bytes.empty 0 3",
        "Float.Array.(unsafe_get (create 0) 0)",
        "unsafe_really_input stdin Bytes.empty 0 1",
    ];
    let expected = "Exception: Invalid_argument \"index out of bounds\".\n".repeat(accesses.len());
    assert_eq!(answers(accesses.join(";;\n") + ";;"), expected);
}

#[test]
fn what_is_left_out_says_so() {
    for phrase in [
        "Domain.spawn;;",
        "Thread.create;;",
        "Bigarray.int;;",
        "Unix.socket;;",
        "UnixLabels.PF_INET;;",
        "(1 : Unix.sockaddr);;",
        "Gc.Memprof.stop;;",
        "Marshal.(to_string succ [Closures]);;",
    ] {
        assert!(answers(phrase).contains("not supported"), "{phrase}");
    }
    assert!(answers("Unix.sokcet;;").contains("Unbound value"));
}

#[test]
fn exit_actions_run_once_and_latest_first() {
    let script = r#"
        let () = at_exit (fun () -> print_string "first")
        let () = at_exit (fun () -> print_string "second "; exit 3)
        let () = print_string (read_line ())"#;
    let finished = Folder::with(&[("a.ml", script)]).run(&["a.ml"], "read \n");
    assert_eq!((&*finished.output, finished.status), ("read second first", Some(3)));
}

/// Nothing but the checker ties a format's type to its elements.
#[test]
fn a_format_cannot_be_forged() {
    let parameters = "('a, 'b, 'c, 'd, 'e, 'f)";
    let attempts = [
        r#"(Format (End_of_format, "") : (int -> unit, out_channel, unit) format)"#.to_owned(),
        r#"CamlinternalFormatBasics.(Format (End_of_format, ""))"#.to_owned(),
        format!(
            "open CamlinternalFormatBasics
             type {parameters} t = {parameters} format6 = Format of {parameters} fmt * string"
        ),
        "CamlinternalFormat.cast".to_owned(),
        "Stdlib.CamlinternalFormat.cast".to_owned(),
    ];
    for attempt in attempts {
        let answer = answers(format!("{attempt};;")).to_lowercase();
        let refusals = ["private", "not supported", "unbound module"];
        assert!(refusals.iter().any(|it| answer.contains(it)), "{answer}");
    }
}

/// The values are only walked, by `Marshal` and the collector, since their types are anyone's guess.
#[test]
fn damaged_marshalled_data_is_refused_or_well_formed() {
    let phrase = r#"
        let rec cycle = (1.5, [| 2. |], "text", 3l, 4n, Exit, max_int) :: cycle in
        let whole = Marshal.to_bytes (cycle, Array.init 9 Option.some, String.make 40 'a') [] in
        let outcomes = Hashtbl.create 3 in
        Random.init 16;
        for _ = 1 to 3000 do
          let data = Bytes.copy whole in
          for _ = 0 to Random.int 3 do
            Bytes.set_uint8 data (Random.int (Bytes.length data)) (Random.int 256)
          done;
          Hashtbl.replace outcomes
            (match Marshal.to_string (Marshal.from_bytes data 0) [] with
            | _ -> "read"
            | exception (Failure _ | Invalid_argument _) -> "refused") ()
        done;
        Gc.full_major ();
        List.sort compare (List.of_seq (Hashtbl.to_seq_keys outcomes));;"#;
    assert_eq!(answers(phrase), "- : string list = [\"read\"; \"refused\"]\n");
}
