# To the penny.
overrides:
  balance: { atol: 0.005 }
  interest: { atol: 0.005 }
