#lang eopl
(provide test-list)

(define test-list
  '((difference "-(5, 3)" 2)
    (new-is-empty "empty?(newqueue())" #t)
    (size "let q = newqueue() in begin enqueue(q, 10); enqueue(q, 20); size(q) end" 2)
    (front "let q = newqueue() in begin enqueue(q, 10); enqueue(q, 20); front(q) end" 10)
    (dequeue "let q = newqueue() in begin enqueue(q, 10); enqueue(q, 20); dequeue(q); dequeue(q) end" 20)
    (emptied "let q = newqueue() in begin enqueue(q, 10); dequeue(q); empty?(q) end" #t)
    (filled "let v = newvector(3, 7) in get(v, 1)" 7)
    (changed "let v = newvector(2, 7) in begin put(v, 0, 5); put(v, 1, 6); get(v, 0) end" 5)))
