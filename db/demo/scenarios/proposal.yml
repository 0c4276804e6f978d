forms: ../forms/proposal.yml
people:
  sam: {groups: [engineering]}
  priya: {groups: [engineering]}
  fay: {groups: [finance]}
  lena: {groups: [legal]}
  dan: {groups: [directors]}
scenarios:
  - name: engineering and finance must agree, and legal only advises
    steps:
      - {as: sam, do: create, form: proposal, data: {name: Search, problem: Nobody finds anything, weeks: 6, quarter: Third quarter},
         expect: {waiting_on: [fay, lena, priya]}}
      - {as: lena, do: deny, comment: Mind the licences, expect: {stage: assessment}}
      - {as: priya, do: approve, expect: {waiting_on: [fay]}}
      - {as: fay, do: approve, expect: {stage: director}}
      - {as: dan, do: approve, expect: {status: approved}}
