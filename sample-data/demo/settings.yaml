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
