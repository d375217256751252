
;;
let rec copy (status : in_channel) : unit = prerr_endline (input_line status); copy status in
try copy (open_in "/proc/self/status") with Sys_error _ | End_of_file -> ()
