"""LETREC on the trees that rho sends, for a course that has no parser."""

from typing import Any

Tree = list[Any]
Env = dict[str, Any]


def value_of(exp: Tree, env: Env) -> Any:
    match exp:
        case ["const-exp", num]:
            return num
        case ["var-exp", var]:
            return env[var]
        case ["diff-exp", left, right]:
            return value_of(left, env) - value_of(right, env)
        case ["zero?-exp", operand]:
            return value_of(operand, env) == 0
        case ["if-exp", test, then, otherwise]:
            return value_of(then if value_of(test, env) else otherwise, env)
        case ["let-exp", var, rhs, body]:
            return value_of(body, env | {var: value_of(rhs, env)})
        case ["proc-exp", var, body]:
            return lambda arg: value_of(body, env | {var: arg})
        case ["call-exp", rator, rand]:
            return value_of(rator, env)(value_of(rand, env))
        case ["letrec-exp", str(name), var, proc_body, body]:
            inner = dict(env)
            inner[name] = lambda arg: value_of(proc_body, inner | {var: arg})
            return value_of(body, inner)
    raise SyntaxError(exp[0])
