erp:
  poll-millis: 1000
  record-payments: true

spring:
  datasource:
    url: jdbc:h2:./erp

camel:
  main:
    run-controller: true

relay:
  home: relay-home
  sync: {every: 10s}
  providers:
    # The sandbox. The real address is https://byl.mn, with a key such as "${BYL_TOKEN}".
    byl: {base-url: "http://127.0.0.1:8099/byl", api-key: sandbox-key, project-id: 1}
