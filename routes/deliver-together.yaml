# For a provider that takes several documents in one call. ledger:groups hands over documents whose intents went to disk
# in one commit. Camel's aggregator would have to hold claimed documents back, and a claim must be sent within seconds.
- routeTemplate:
    id: deliver-together
    parameters:
      - name: account
    route:
      routeConfigurationId: caller-decides
      description: Sends several documents in one call, and acts on the verdict of each
      from:
        uri: "ledger:groups:{{account}}"
        steps:
          - doTry:
              steps:
                - process: {ref: joinRequests}
                - to: "direct:call-{{account}}"
              doCatch:
                - exception: [java.lang.Exception]
                  steps:
                    - process: {ref: judgeSharedFailure}
          - process: {ref: divideReply}
          - split:
              simple: "${body}"
              steps:
                - process: {ref: judgeOwnPart}
                - to: direct:choose-outcome
