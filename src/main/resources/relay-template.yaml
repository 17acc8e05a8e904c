# Invoice Relay's settings. A value may name an environment variable, as the keys below do.
relay:
  # One entry for each account. A batch names it in its provider column.
  # Its type is its name, unless it has a type setting: that is how to have two accounts at one provider.
  # Any account also takes max-in-flight, requests-per-second, timeout, max-attempts, settle-time and time-zone.
  providers:
    # ACCOUNTS

  # ledger:                          # without a url: ledger.db in this folder
  #   url: jdbc:postgresql://db/relay
  #   username: relay
  #   password: ${DB_PASSWORD}
  #   retention: 400d                # then drop request and reply bodies; identities stay for ever

  # sources:                         # watched by serve, beside inbox/
  #   erp:
  #     type: sql
  #     url: jdbc:postgresql://erp/erp
  #     username: relay
  #     password: ${ERP_PASSWORD}
  #     table: invoice_outbox        # init --ddl prints it
  #   partner:
  #     type: sftp
  #     host: sftp.example.com
  #     username: relay
  #     private-key: keys/id
  #     known-hosts: keys/known_hosts
  #     directory: out
  #     results-directory: results

  # console:
  #   address: 127.0.0.1
  #   port: 8080
  #   password: ${CONSOLE_PASSWORD}  # without one: generated into the file console-password

  # notify:
  #   url: ${NOTIFY_URL}             # gets a POST when a batch ends or something needs a person
