# ledger:doubts hands over all of an account's doubts whenever one is due, at a moment when none of the account's
# requests is in flight. So every object that the look-up sees is either in the ledger or one of these doubts.
- routeTemplate:
    id: settle
    parameters:
      - name: account
    route:
      routeConfigurationId: caller-decides
      description: Asks the provider about requests whose replies were lost
      from:
        uri: "ledger:doubts:{{account}}"
        steps:
          - bean: {ref: settling, method: lookUp}
          - split:
              simple: "${body}"
              stopOnException: true
              steps:
                - choice:
                    when:
                      - simple: "${body.kind} == 'found'"
                        steps:
                          - bean: {ref: settling, method: adopt}
                      - simple: "${body.kind} == 'absent'"
                        steps:
                          - bean: {ref: settling, method: sendAgain}
                    otherwise:
                      steps:
                        - bean: {ref: settling, method: keepInDoubt}
