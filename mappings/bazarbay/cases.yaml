# Run in this order against the sandbox. See docs/adding-a-provider.md for the form.
- name: a phone number as people type it
  rows: |
    operation,reference,customer_phone,description,unit_price,interval,start_date,end_date,bazarbay.webhook_id
    recurring.create,ALA-1,+7 (700) 123-45-67,Абонемент,5000,Monthly,2027-02-01,2027-12-31,1
  call: POST /recurring-invoices
  body: >
    {"amount": 5000, "phone_number": "87001234567", "description": "Абонемент", "interval": "monthly",
     "start_date": "2027-02-01", "end_date": "2027-12-31", "webhook_id": 1}
- name: an update sends only what it changes
  rows: |
    operation,reference,target,unit_price
    recurring.update,U-1,ALA-1,7500
  call: PUT /recurring-invoices/id-of-ALA-1
  body: '{"amount": 7500}'
- {read: [recurring.get, ALA-1], shows: '"amount":"7500.00"'}
- name: pause
  rows: |
    operation,reference,target
    recurring.pause,P-1,ALA-1
  call: POST /recurring-invoices/id-of-ALA-1/pause
- {read: [recurring.list, --param, status=paused], shows: Абонемент}
- name: resume
  rows: |
    operation,reference,target
    recurring.resume,R-1,ALA-1
  call: POST /recurring-invoices/id-of-ALA-1/resume
- name: bill now
  rows: |
    operation,reference,target
    recurring.bill_now,B-1,ALA-1
  call: POST /recurring-invoices/id-of-ALA-1/bill-now
  after-a-lost-reply: in_doubt
- name: skip a period
  rows: |
    operation,reference,target
    recurring.skip_period,S-1,ALA-1
  call: POST /recurring-invoices/id-of-ALA-1/skip-period
  after-a-lost-reply: in_doubt
- name: cancel
  rows: |
    operation,reference,target
    recurring.cancel,C-1,ALA-1
  call: POST /recurring-invoices/id-of-ALA-1/cancel
- {read: [recurring.get, ALA-1], shows: '"status":"cancelled"'}
- name: an interval that Bazarbay lacks
  rows: |
    operation,reference,customer_phone,unit_price,interval
    recurring.create,ALA-2,87001234567,5000,quarterly
  invalid: is not offered by this provider
