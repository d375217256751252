(** Open this to get [Hashtbl], [Map] and [Set] with labelled arguments. *)

module Hashtbl = CamlinternalHashtblLabels
module Map = CamlinternalMapLabels
module Set = CamlinternalSetLabels
