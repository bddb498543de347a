e counter
i countr
