;; A test file in the form of the book's, with each piece of Scheme notation that those use.
(module tests mzscheme
  (provide test-list)
  #| A block comment, #| with another inside |# and a stray ( |#
  (define test-list
    '(
      (a-constant "21" 21)
      (a-negative "-8" -8)
      [in-brackets "-(v, i)" 4]
      (a-truth "zero?(0)" #t)
      (a-falsehood "zero?(x)" #f)
      (a-missing-name "nobody" error)
      (a-wrong-type "if 3 then 4 else 5" error)
      (a-syntax-error "let y = in" error)
      #;(commented-out "1" 2)
      (on-two-lines "let y = 4 % four
                     in -(y, 1)" 3)
      (with-escapes "let y = 4 % \"four\"\nin\t-(y, \x31)" 3)
      (a-recursion "letrec f(n) = if zero?(n) then 0 else -((f -(n,1)), -5) in (f 4)" 20)
      )))
