# What the sandbox and the customers do during the demo. The last three faults meet only february.csv.
faults:
  - {fault: lose_reply, provider: billgate, containing: INV-2701-002, times: 1}
  - {fault: lose_reply, provider: xero, containing: XE-2701-02, times: 1}
  - {fault: drop, provider: wisecp, containing: FTR-2702-01, times: 1}
  - {fault: reject, provider: byl, containing: UB-2702-01, times: 1}
  - {fault: unavailable, provider: wisecp, containing: FTR-2702-02, times: 2}
paid: [INV-2701-001, UB-2701-02, GPS-2701-01]
again: sample-data/navixy.csv
refused-account: fleet-b
voided: UB-0412
