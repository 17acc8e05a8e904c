# Run in this order against the sandbox. See docs/adding-a-provider.md for the form.
- name: the reference is both the order's id and the idempotency key
  rows: |
    reference,customer_phone,customer_tax_id,description,quantity,unit_price
    KZ-1,+7 700 123 45 67,012345678901,Ауыз су,4,900
  call: POST /invoices
  body: >
    {"phone_number": "87001234567", "amount": 3600, "description": "Ауыз су", "buyer_bin": "012345678901",
     "external_order_id": "KZ-1", "external_order_id_idempotency": "KZ-1"}
- {read: [invoice.list, --param, search=KZ-1], shows: '"status":"pending"'}
- name: cancel
  rows: |
    operation,reference
    invoice.cancel,KZ-1
  call: POST /invoices/id-of-KZ-1/cancel
- {read: [invoice.get, KZ-1], shows: '"status":"cancelled"'}
- name: the start date is the first charge
  rows: |
    operation,reference,customer_phone,customer_name,description,unit_price,interval,start_date,cycles,apipay.billing_day,apipay.billing_time,apipay.bill_until_paid
    recurring.create,SUB-1,87001234567,Айгерім,Абонемент,24000,quarterly,2027-02-01,4,1,09:30,yes
  call: POST /subscriptions
  body: >
    {"external_subscriber_id": "SUB-1", "phone_number": "87001234567", "amount": 24000, "description": "Абонемент",
     "subscriber_name": "Айгерім", "billing_period": "quarterly", "first_billing_at": "2027-02-01", "total_cycles": 4,
     "billing_day": 1, "billing_time": "09:30", "bill_until_paid": true}
- name: an update sends only what it changes
  rows: |
    operation,reference,target,unit_price,apipay.grace_period_days
    recurring.update,U-1,SUB-1,25000,5
  call: PUT /subscriptions/id-of-SUB-1
  body: '{"amount": 25000, "grace_period_days": 5}'
- name: skip a named period
  rows: |
    operation,reference,target,apipay.billing_period_start
    recurring.skip_period,S-1,SUB-1,2027-02-01
  call: POST /subscriptions/id-of-SUB-1/skip-period
  body: '{"billing_period_start": "2027-02-01"}'
- name: pause
  rows: |
    operation,reference,target
    recurring.pause,P-1,SUB-1
  call: POST /subscriptions/id-of-SUB-1/pause
- {read: [recurring.list, --param, status=paused], shows: '"amount":"25000.00"'}
- name: resume
  rows: |
    operation,reference,target
    recurring.resume,R-1,SUB-1
  call: POST /subscriptions/id-of-SUB-1/resume
- name: cancel a subscription
  rows: |
    operation,reference,target
    recurring.cancel,C-1,SUB-1
  call: POST /subscriptions/id-of-SUB-1/cancel
- {read: [recurring.get, SUB-1], shows: '"status":"cancelled"'}
- name: tiyn are never rounded away
  rows: |
    reference,customer_phone,unit_price
    KZ-2,87001234567,99.50
  invalid: whole tenge
- name: an end date cannot be expressed
  rows: |
    operation,reference,customer_phone,unit_price,interval,end_date
    recurring.create,SUB-2,87001234567,500,weekly,2027-12-31
  invalid: cannot be expressed by apipay
