# A write is never redelivered in memory. Each new attempt needs a new intent on disk, and a wait must survive a
# restart without holding a thread, so a retry goes back to the ledger with the time at which it is due.
- beans:
    - name: backOff
      type: org.apache.camel.processor.errorhandler.RedeliveryPolicy
      properties:
        redeliveryDelay: 500
        maximumRedeliveryDelay: 60000
        useExponentialBackOff: true
        backOffMultiplier: 2
        useCollisionAvoidance: true
        collisionAvoidanceFactor: 0.25

- routeConfiguration:
    id: delivery-errors
    errorHandler:
      deadLetterChannel:
        deadLetterUri: direct:fault
        redeliveryPolicy: {maximumRedeliveries: 0}
    onException:
      # No connection was made, so nothing can have happened.
      - onException:
          exception: [org.invoicerelay.delivery.NotSent]
          handled: {constant: "true"}
          steps:
            - process: {ref: judgeFailure}
            - to: direct:retry
      # The request left, and no whole reply came.
      - onException:
          exception: [org.invoicerelay.delivery.ReplyLost]
          handled: {constant: "true"}
          steps:
            - process: {ref: judgeFailure}
            - to: direct:unknown-outcome

# A read changes nothing, so Camel may repeat it.
- routeConfiguration:
    id: read-errors
    errorHandler:
      defaultErrorHandler:
        redeliveryPolicy: {logExhausted: false}
    onException:
      - onException:
          exception: [java.io.IOException]
          retryWhile: {simple: "${exchangeProperty.mayRepeat} && ${header.CamelRedeliveryCounter} <= 5"}
          redeliveryPolicy: {redeliveryDelay: 100, useExponentialBackOff: true, logExhausted: false}

- routeConfiguration:
    id: caller-decides
    errorHandler:
      noErrorHandler: {}

- routeConfiguration:
    id: background-errors
    errorHandler:
      deadLetterChannel:
        deadLetterUri: bean:jobs?method=report
