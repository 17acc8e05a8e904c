# The account of a rehearsal in the console. Of the stand-ins, this one takes any tax rate, and so collected it needs no due date or e-mail address.
type: stripe
collect: automatically
create-customers: true
requests-per-second: 0
