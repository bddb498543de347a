e i
p i
i i
