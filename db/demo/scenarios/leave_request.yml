forms: ../forms/leave_request.yml
people:
  sam: {relationships: {manager: [mia]}}
  mia: {relationships: {manager: [dan]}}
  dan: {}
  hana: {groups: [people_team]}
scenarios:
  - name: three weeks of holiday need only the manager, or someone above
    steps:
      - {as: sam, do: create, form: leave_request, data: {kind: holiday, start: 2027-07-05, end: 2027-07-25}, expect: {data: {days: 21}}}
      - {as: dan, do: approve, for: mia, expect: {status: approved, approved_by: [dan]}}
  - name: one day more goes to the people team
    steps:
      - {as: sam, do: create, form: leave_request, data: {kind: holiday, start: 2027-07-05, end: 2027-07-26}}
      - {as: mia, do: approve, expect: {stage: people_team, waiting_on: [hana]}}
  - name: it cannot end before it starts
    steps:
      - {as: sam, do: create, form: leave_request, data: {kind: unpaid, start: 2027-07-05, end: 2027-07-04}, refused: end}
