# Run with: invoice-relay mapping test
- name: two lines come to one total
  rows: |
    reference,description,quantity,unit_price
    A-1,Tea,2,4.50
    A-1,Cups,1,12
  call: POST /invoices
  has: >
    {"reference": "A-1", "total": 21.00}
- name: a created invoice is read
  status: 201
  reply: >
    {"id": 7, "total": 21.00, "status": "open"}
  gives: >
    {"id": 7, "total": 21.00, "payment_status": "open"}
