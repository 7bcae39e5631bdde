#lang eopl
(provide test-list)

(define test-list
  '((literal "[1 / 2]" (1 . 2))
    (no-zero-below "[1 / 0]" error)
    (sum "add([1 / 2], [1 / 3])" (5 . 6))
    (mixed-sum "add(2, [1 / 3])" (7 . 3))
    (product "times([2 / 3], [3 / 4])" (6 . 12))
    (mixed-product "let a = [1 / 2] in times(a, 3)" (3 . 2))
    (reduced "reduce([2 / 4])" (1 . 2))
    (whole-part "whole([7 / 3])" 2)
    (smaller "if less?([1 / 3], [1 / 2]) then 1 else 2" 1)
    (greater "if less?([3 / 2], [1 / 2]) then 1 else 2" 2)))
