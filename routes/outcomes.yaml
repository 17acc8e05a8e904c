- route:
    id: retry
    description: The provider surely did nothing, so try later, until the attempts are spent
    routeConfigurationId: caller-decides
    from:
      uri: direct:retry
      steps:
        - choice:
            when:
              - simple: "${header.attemptsLeft}"
                steps:
                  - process: {ref: scheduleRetry}
            otherwise:
              steps:
                - to: direct:dead-letter

- route:
    id: unknown-outcome
    description: The request may have taken effect, so it is repeated only if a repeat is harmless
    routeConfigurationId: caller-decides
    from:
      uri: direct:unknown-outcome
      steps:
        - choice:
            when:
              - simple: "${header.repeatIsHarmless} && ${header.attemptsLeft}"
                steps:
                  - process: {ref: scheduleRetry}
            otherwise:
              steps:
                - process: {ref: markInDoubt}

- route:
    id: dead-letter
    description: Ends a document that the provider does not have; its rows go into the dead-letter file
    routeConfigurationId: caller-decides
    from:
      uri: direct:dead-letter
      steps:
        - process: {ref: markDeadLetter}

- route:
    id: fault
    description: Something broke in a mapping or a route, before the request left or after
    routeConfigurationId: caller-decides
    from:
      uri: direct:fault
      steps:
        - process: {ref: judgeFailure}
        - choice:
            when:
              - simple: "${header.verdict} == 'unknown'"
                steps:
                  - to: direct:unknown-outcome
            otherwise:
              steps:
                - to: direct:dead-letter
