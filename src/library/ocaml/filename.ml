let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"

let concat directory name =
  if directory = "" || String.ends_with ~suffix:"/" directory then directory ^ name
  else directory ^ "/" ^ name

let is_relative path = not (String.starts_with ~prefix:"/" path)

let is_implicit path =
  not (List.exists (fun prefix -> String.starts_with ~prefix path) [ "/"; "./"; "../" ])

(* Suffixes *)

let without_last count path = String.sub path 0 (String.length path - count)
let check_suffix path suffix = String.ends_with ~suffix path

let chop_suffix_opt ~suffix path =
  if check_suffix path suffix then Some (without_last (String.length suffix) path) else None

let chop_suffix path suffix =
  match chop_suffix_opt ~suffix path with
  | Some stem -> stem
  | None -> invalid_arg "Filename.chop_suffix"

(* The least [i <= stop] such that [holds] is true of all that lies from [i] to [stop]. *)
let rec back_over holds path stop =
  if stop > 0 && holds path.[stop - 1] then back_over holds path (stop - 1) else stop

let extension path =
  let length = String.length path in
  let dot = back_over (fun c -> c <> '.' && c <> '/') path length - 1 in
  let stem_end = back_over (( = ) '.') path dot in
  if dot < 0 || path.[dot] = '/' || stem_end = 0 || path.[stem_end - 1] = '/' then ""
  else String.sub path dot (length - dot)

let remove_extension path = without_last (String.length (extension path)) path

let chop_extension path =
  if extension path = "" then invalid_arg "Filename.chop_extension" else remove_extension path

(* Components *)

(* Where the last component starts and stops. *)
let last_component path =
  let stop = back_over (( = ) '/') path (String.length path) in
  (back_over (( <> ) '/') path stop, stop)

let basename path =
  match last_component path with
  | _, 0 -> if path = "" then current_dir_name else "/"
  | start, stop -> String.sub path start (stop - start)

let dirname path =
  match back_over (( = ) '/') path (fst (last_component path)) with
  | 0 -> if is_relative path then current_dir_name else "/"
  | stop -> String.sub path 0 stop

(* Commands *)

let quote word = "'" ^ String.concat "'\\''" (String.split_on_char '\'' word) ^ "'"

let quote_command command ?stdin ?stdout ?stderr arguments =
  let redirect operator = function Some path -> operator ^ quote path | None -> "" in
  String.concat " " (List.map quote (command :: arguments))
  ^ redirect " <" stdin ^ redirect " >" stdout
  ^ if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr

(* Temporary files *)

let temp_directory = ref (Option.value (Sys.getenv_opt "TMPDIR") ~default:"/tmp")
let get_temp_dir_name () = !temp_directory
let set_temp_dir_name directory = temp_directory := directory

(* Calls [create], which fails on a name that is taken, with random names until one is free. *)
let with_fresh_name directory prefix suffix create =
  let state = Random.State.make_self_init () in
  let rec attempt left =
    let tag = Printf.sprintf "%06x" (Random.State.int state 0x1000000) in
    let path = concat directory (prefix ^ tag ^ suffix) in
    try (path, create path) with Sys_error _ when left > 0 -> attempt (left - 1)
  in
  attempt 20

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = !temp_directory)
    prefix suffix =
  let flags = Open_wronly :: Open_creat :: Open_excl :: mode in
  with_fresh_name temp_dir prefix suffix (open_out_gen flags perms)

let temp_file ?temp_dir prefix suffix =
  let path, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  path

let temp_dir ?(temp_dir = !temp_directory) ?(perms = 0o700) prefix suffix =
  fst (with_fresh_name temp_dir prefix suffix (fun path -> Sys.mkdir path perms))
