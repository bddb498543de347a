\ Counts the coprime pairs up to 1500, and adds up their least common multiples modulo a prime.
e limit
* 30 50 limit
e modulus
^ 10 9 modulus
+ modulus 7 modulus

gcd a b
 done
  = a
 again
  e rest
  % a b rest
  gcd b rest
 e next
 ? b again done next
 next

e pairs
e total
row a
 i a
 column b
  i b
  e common
  gcd a b common
  e coprime
  ~ common 1 coprime
  + pairs coprime pairs
  e multiple
  / a common multiple
  * multiple b multiple
  + total multiple total
  % total modulus total
 " column limit
" row limit
. pairs
. total
