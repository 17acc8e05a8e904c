# What the Stripe stand-in has from the start.
account:
  - {id: acct_1, country: GB, default_currency: gbp, settings: {dashboard: {timezone: Europe/London}}}
product:
  - {id: prod_licence, name: Workshop licence, active: true}
  - {id: prod_design, name: Design, active: true}
  - {id: prod_delivery, name: Delivery, active: true}
  - {id: prod_fax, name: Fax services, active: false}
price:
  - {id: price_licence, product: prod_licence, lookup_key: licence_eur, currency: eur, unit_amount: 4900, type: one_time, active: true}
  - {id: price_monthly, product: prod_licence, lookup_key: licence_monthly, currency: eur, unit_amount: 500, type: recurring, active: true}
  - {id: price_design, product: prod_design, nickname: Design hour, currency: gbp, unit_amount: 8250, type: one_time, active: true}
