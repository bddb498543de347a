\ a comment
 e x
