forms: [../forms/purchase_request.yml, ../forms/contract.yml]
people:
  sam: {}
  mia: {}
  lena: {groups: [legal]}
  victor: {}
  carmen: {}
scenarios:
  - name: legal checks it, and three people sign
    steps:
      - as: sam
        do: create
        form: contract
        data: &terms {title: Hosting, counterparty: Skerry, contact: ola@example.org, value: 9000, starts: 2027-04-01, sponsor: mia, signature: Sam Okafor}
      - {as: lena, do: approve, refused: comment}
      - {as: lena, do: approve, comment: Usual terms, expect: {waiting_on: [sam]}}
      - {as: sam, do: approve, expect: {waiting_on: [mia]}}
      - {as: mia, do: approve, expect: {waiting_on: [carmen, victor]}}
      - {as: victor, do: approve, expect: {stage: signed, approved_by: [lena, sam, mia, victor]}}
  - name: nobody sponsors their own contract
    steps:
      - {as: mia, do: create, form: contract, data: *terms, refused: sponsor}
