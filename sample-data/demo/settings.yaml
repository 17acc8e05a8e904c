# The demo's settings. Its sandbox and SFTP server exist only while it runs.
relay:
  providers:
    byl: {base-url: "SANDBOX/byl", api-key: sandbox-key, project-id: 1}
    billgate:
      base-url: SANDBOX/billgate
      api-key: sandbox-key
      receipt-number: RC-{reference}
      tax-invoice-number: TX-{reference}
    bazarbay: {base-url: "SANDBOX/bazarbay", api-key: sandbox-key, requests-per-second: 10}
    wisecp: {base-url: "SANDBOX/wisecp", api-key: sandbox-key, max-attempts: 2, settle-time: 1s}
    navixy: {base-url: "SANDBOX/navixy", api-key: sandbox-key, currency: EUR}
    stripe: {base-url: "SANDBOX/stripe", api-key: sandbox-key, create-customers: true}
    xero:
      {base-url: "SANDBOX/xero", token-url: "SANDBOX/xero/oauth/token", client-id: demo, api-key: sandbox-key, refresh-token: sandbox-refresh-token,
       tenant-id: 00000000-0000-4000-8000-000000000001, account-code: "200", tax-codes: {"20": OUTPUT2, "0": NONE}, create-customers: true, requests-per-second: 10}
    quickbooks:
      {base-url: "SANDBOX/quickbooks", token-url: "SANDBOX/quickbooks/oauth/token", client-id: demo, api-key: sandbox-key, refresh-token: sandbox-refresh-token,
       realm-id: "4620816365", item-id: "1", tax-codes: {"20": "3", "5": "8", "0": "10"}, create-customers: true}
    #TROUBLE fleet-b: {type: navixy, base-url: "SANDBOX/navixy", api-key: expired-key, currency: EUR}
  inbox: {quiet-time: 0s}
  #TROUBLE approval: {batch-above: {TRY: 100000}}
  sources:
    erp: {type: sql, url: ERP_URL, table: invoice_outbox, poll-interval: 500ms}
    partner:
      type: sftp
      host: 127.0.0.1
      port: SFTP_PORT
      username: relay
      password: SFTP_PASSWORD
      known-hosts: known_hosts
      directory: out
      results-directory: results
      poll-interval: 500ms
      quiet-time: 0s
    #TROUBLE branch-office: {type: sql, url: ERP_URL, table: branch_outbox}
