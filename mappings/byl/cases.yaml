# Run in this order against the sandbox. See docs/adding-a-provider.md for the form.
- name: lines become one amount and one description
  rows: |
    reference,due_date,customer_id,description,quantity,unit_price
    UB-1,2027-01-20,77,Түрээс,1,1800000
    UB-1,,,Цахилгаан,550,230.5
  call: POST /api/v1/projects/1/invoices
  body: >
    {"amount": 1926775, "description": "Түрээс; Цахилгаан", "auto_advance": true, "client_reference_id": "UB-1",
     "due_date": "2027-01-20T23:59:59+08:00", "customer_id": 77}
- name: a draft, with a reference that needs escaping in a path
  rows: |
    reference,title,unit_price,byl.auto_advance
    UB/2 %41+ө,Ноорог,10,no
  body: >
    {"amount": 10, "description": "Ноорог", "auto_advance": false, "client_reference_id": "UB/2 %41+ө"}
- {read: [invoice.find, UB/2 %41+ө], shows: '"status":"draft"'}
- name: void
  rows: |
    operation,reference
    invoice.void,UB-1
  call: POST /api/v1/projects/1/invoices/id-of-UB-1/void
- {read: [invoice.get, UB-1], shows: '"status":"void"'}
- name: delete
  rows: |
    operation,reference,target
    invoice.delete,DEL-1,UB-1
  call: DELETE /api/v1/projects/1/invoices/id-of-UB-1
- name: another currency
  rows: |
    reference,currency,unit_price
    UB-3,USD,10
  invalid: bills in MNT
- name: withholding cannot be expressed
  rows: |
    reference,withholding_rate,unit_price
    UB-4,3,10
  invalid: cannot be expressed by byl
