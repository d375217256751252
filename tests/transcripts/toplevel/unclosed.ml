let fine = 1
let broken = (fine,
  2
