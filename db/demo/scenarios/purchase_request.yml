forms: ../forms/purchase_request.yml
groups:
  executives: {}
  directors: {parent: executives}
  team_leads: {parent: directors}
people:
  sam: {relationships: {manager: [mia]}}
  mia: {groups: [team_leads], relationships: {manager: [dan]}}
  dan: {groups: [directors, committee]}
  fay: {groups: [committee]}
  lena: {groups: [committee]}
  victor: {groups: [executives]}
  carmen: {}
scenarios:
  - name: the team lead alone decides up to 5,000
    steps:
      - {as: sam, do: create, form: purchase_request, data: &desks {item: Desks, supplier: Birch, reason: New hires, amount: 5000}}
      - {as: mia, do: approve, expect: {status: approved}}
  - name: above that, two of the committee
    steps:
      - {as: sam, do: create, form: purchase_request, data: {<<: *desks, amount: 5000.01}}
      - {as: mia, do: approve, expect: {waiting_on: [dan, fay, lena]}}
      - {as: fay, do: approve, expect: {status: in_review}}
      - {as: lena, do: approve, expect: {status: approved}}
  - name: above 20,000, two levels up and then the finance chief
    steps:
      - {as: sam, do: create, form: purchase_request, data: {<<: *desks, amount: 20000.01}}
      - {as: mia, do: approve, expect: {waiting_on: [dan]}}
      - {as: dan, do: approve, expect: {waiting_on: [victor]}}
      - {as: victor, do: approve, expect: {waiting_on: [carmen]}}
      - {as: carmen, do: approve, expect: {status: approved}}
  - name: a team lead who does not answer is passed over
    steps:
      - {as: sam, do: create, form: purchase_request, data: *desks}
      - {wait: 3bd, expect: {waiting_on: [dan]}}
