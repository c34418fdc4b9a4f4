# The made-up condenser behind simulated-log.csv. For `track`, a case needs only the bundle and the fluids.
name: Simulated 1.7 MW condenser
type: condenser
refrigerant:
  fluid: R134a
water:
  flow: 300 m3/h          # used if the log has no flow
  fouling: 0.044 m2K/kW   # the allowance that the log is judged against
bundle:
  tube: lowfin-56
  count: 340
  length: 4 m
  passes: 2
