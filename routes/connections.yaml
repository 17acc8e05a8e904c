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
