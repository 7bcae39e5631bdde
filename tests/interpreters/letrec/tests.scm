(module tests mzscheme
  (provide test-list)

  (define test-list
    '((difference "-(x, 3)" 7)
      (branch "if zero?(1) then 2 else 3" 3)
      (shadowing "let x = 1 in let x = -(x, 1) in x" 0)
      (twice "let f = proc (n) -(n, 1) in (f (f 9))" 7)
      (recursion "letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), -2) in (f 4)" 8)
      (unbound "-(x, nothing)" error))))
