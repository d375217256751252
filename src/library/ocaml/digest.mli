(** Digests of strings and files. Those at the top are MD5's, which is broken as a cipher. *)

type t = string

val compare : t -> t -> int
(** The order of two digests, as strings. *)

val equal : t -> t -> bool
(** Whether two digests are equal. *)

val string : string -> t
(** The digest of a string. *)

val bytes : bytes -> t
(** The digest of bytes. *)

val substring : string -> int -> int -> t
(** The digest of so many bytes of a string from a position. *)

val subbytes : bytes -> int -> int -> t
(** Like [substring], for bytes. *)

val channel : in_channel -> int -> t
(** The digest of the next so many bytes, or of all the rest if the number is negative. *)

val file : string -> t
(** The digest of the contents of a file. *)

val output : out_channel -> t -> unit
(** Writes a digest as its bytes. *)

val input : in_channel -> t
(** Reads what [output] wrote. *)

val to_hex : t -> string
(** Two hexadecimal digits for each byte. *)

val of_hex : string -> t
(** Undoes [to_hex]. Raises [Invalid_argument]. *)

val from_hex : string -> t
(** The same as [of_hex]. *)

module type S = sig
  type t = string

  val hash_length : int
  (** The bytes in a digest. *)

  val compare : t -> t -> int
  (** The order of two digests, as strings. *)

  val equal : t -> t -> bool
  (** Whether two digests are equal. *)

  val string : string -> t
  (** The digest of a string. *)

  val bytes : bytes -> t
  (** The digest of bytes. *)

  val substring : string -> int -> int -> t
  (** The digest of so many bytes of a string from a position. *)

  val subbytes : bytes -> int -> int -> t
  (** Like [substring], for bytes. *)

  val channel : in_channel -> int -> t
  (** The digest of the next so many bytes, or of all the rest if the number is negative. *)

  val file : string -> t
  (** The digest of the contents of a file. *)

  val output : out_channel -> t -> unit
  (** Writes a digest as its bytes. *)

  val input : in_channel -> t
  (** Reads what [output] wrote. *)

  val to_hex : t -> string
  (** Two hexadecimal digits for each byte. *)

  val of_hex : string -> t
  (** Undoes [to_hex]. Raises [Invalid_argument]. *)
end

module BLAKE128 : S
module BLAKE256 : S
module BLAKE512 : S
module MD5 : S
