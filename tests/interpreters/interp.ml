(* LET, with its own parser. *)

type exp = Const of int | Var of string | Diff of exp * exp | IsZero of exp | If of exp * exp * exp | Let of string * exp * exp
type value = Num of int | Bool of bool

let tokens text =
  let spaced = function ('(' | ')' | ',') as sign -> Printf.sprintf " %c " sign | '\n' -> " " | other -> String.make 1 other in
  String.to_seq text |> Seq.map spaced |> List.of_seq |> String.concat "" |> String.split_on_char ' ' |> List.filter (( <> ) "")

let skip token = function first :: rest when first = token -> rest | _ -> failwith ("expected " ^ token)

let rec expression = function
  | "-" :: "(" :: rest ->
      let left, rest = expression rest in
      let right, rest = expression (skip "," rest) in
      (Diff (left, right), skip ")" rest)
  | "zero?" :: "(" :: rest ->
      let operand, rest = expression rest in
      (IsZero operand, skip ")" rest)
  | "if" :: rest ->
      let test, rest = expression rest in
      let yes, rest = expression (skip "then" rest) in
      let no, rest = expression (skip "else" rest) in
      (If (test, yes, no), rest)
  | "let" :: var :: "=" :: rest ->
      let rhs, rest = expression rest in
      let body, rest = expression (skip "in" rest) in
      (Let (var, rhs, body), rest)
  | word :: rest -> ((match int_of_string_opt word with Some num -> Const num | None -> Var word), rest)
  | [] -> failwith "expected an expression"

let rec value_of exp env =
  let number exp = match value_of exp env with Num num -> num | Bool _ -> failwith "wanted a number" in
  match exp with
  | Const num -> Num num
  | Var var -> List.assoc var env
  | Diff (left, right) -> Num (number left - number right)
  | IsZero operand -> Bool (number operand = 0)
  | If (test, yes, no) -> value_of (if value_of test env = Bool true then yes else no) env
  | Let (var, rhs, body) -> value_of body ((var, value_of rhs env) :: env)

let run text = match expression (tokens text) with exp, [] -> value_of exp [] | _ -> failwith "text is left over"
