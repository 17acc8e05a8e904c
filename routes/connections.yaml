- routeTemplate:
    id: keep-connected
    route:
      routeConfigurationId: background-errors
      description: Refreshes OAuth connections that have been idle for a week, before their providers end them
      from:
        uri: timer:keep-connected
        parameters: {delay: 60000, period: 3600000}
        steps:
          - bean: {ref: deliveries, method: refreshIdleConnections}

- routeTemplate:
    id: follow-setup
    route:
      routeConfigurationId: background-errors
      description: Takes over the accounts and approval limits that admins have set up on any node
      from:
        uri: timer:follow-setup
        parameters: {period: 2000}
        steps:
          - bean: {ref: engine, method: followSetup}
