(** Open this to get [Array], [Bytes], [List] and [String] with labelled arguments. *)

module Array = ArrayLabels
module Bytes = BytesLabels
module List = ListLabels
module String = StringLabels
