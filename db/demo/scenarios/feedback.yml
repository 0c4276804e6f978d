forms: ../forms/feedback.yml
people:
  sam: {}
scenarios:
  - name: it needs no approval, and carries its author's address
    steps:
      - {as: sam, do: create, form: feedback, data: {subject: More plants}, expect: {status: completed, data: {reply_to: sam@example.org}}}
