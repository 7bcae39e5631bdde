#lang eopl
(provide test-list)

(define test-list
  '((difference "let x = 5 in -(x, 3)" 2)
    (one "bind x = 1 within x" 1)
    (in-turn "bind x = 5, y = -(x, 1) within -(x, y)" 1)
    (triangle "sum k from 1 to 4 of k" 10)
    (outer "let x = 2 in sum k from 1 to 3 of -(k, x)" 0)))
