e lo[ng
na]ng
i long
p long
