e x \ naïve	✓
[ü]p x
