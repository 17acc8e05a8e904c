# Run in this order against the sandbox. See docs/adding-a-provider.md for the form.
- name: the customer is the payer, and the sum is exact
  rows: |
    reference,customer_name,quantity,unit_price
    GPS-1,Nordfrakt AB,3,143.23
  call: POST /bill/create
  body: '{"payer": "Nordfrakt AB", "sum": 429.69}'
  after-a-lost-reply: in_doubt
- {read: [invoice.list], shows: '"sum":429.69'}
- name: a line break in the payer
  rows: |
    reference,navixy.payer,unit_price
    GPS-2,"two
    lines",5
  invalid: control character
