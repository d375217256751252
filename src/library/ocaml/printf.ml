let rec write add flush target (pieces : (_, unit) CamlinternalFormat.piece list) =
  match pieces with
  | [] -> ()
  | piece :: rest ->
    (match piece with
     | Text text -> add target text
     | Printer (print, value) -> print target value
     | Action act -> act target
     | Flush -> flush target
     | Layout _ | Tag _ | Box _ -> ());
    write add flush target rest

let kfprintf k channel format =
  CamlinternalFormat.collect format (fun arguments ->
    write output_string flush channel (CamlinternalFormat.fill format arguments);
    k channel)

let fprintf channel format = kfprintf ignore channel format

let printf format = kfprintf ignore stdout format

let eprintf format = kfprintf ignore stderr format

let kbprintf k buffer format =
  CamlinternalFormat.collect format (fun arguments ->
    write Buffer.add_string ignore buffer (CamlinternalFormat.fill format arguments);
    k buffer)

let bprintf buffer format = kbprintf ignore buffer format

let text_of (piece : (unit, string) CamlinternalFormat.piece) =
  match piece with
  | Text text -> text
  | Printer (show, value) -> show () value
  | Action show -> show ()
  | Flush | Layout _ | Tag _ | Box _ -> ""

let rec join text = function
  | [] -> text
  | piece :: rest -> join (text ^ text_of piece) rest

let to_string format arguments =
  match CamlinternalFormat.fill format arguments with
  | [CamlinternalFormat.Text text] -> text
  | pieces -> join "" pieces

let ksprintf k format =
  CamlinternalFormat.collect format (fun arguments -> k (to_string format arguments))

let sprintf format = CamlinternalFormat.collect format (fun arguments -> to_string format arguments)

let ikfprintf k target format = CamlinternalFormat.collect format (fun _ -> k target)

let ifprintf target format = ikfprintf ignore target format

let ikbprintf = ikfprintf

let ibprintf = ifprintf

let kprintf = ksprintf
