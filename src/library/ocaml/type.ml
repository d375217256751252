type (_, _) eq = Equal : ('a, 'a) eq

module Id = struct
  type _ witness = ..
  type 'a t = { uid : int; witness : 'a witness; recognise : 'b. 'b witness -> ('a, 'b) eq option }

  let make (type a) () : a t =
    let module New = struct
      type _ witness += Id : a witness
    end in
    let recognise (type b) : b witness -> (a, b) eq option = function New.Id -> Some Equal | _ -> None in
    { uid = Obj.Extension_constructor.(id (of_val New.Id)); witness = New.Id; recognise }

  let uid id = id.uid
  let provably_equal first second = first.recognise second.witness
end
