# The edges of staffing: fallbacks, blocking, and where a seat may not go.
groups:
  board: {}
  panel: {parent: board}
  empty: {}
people:
  sam: {groups: [panel], relationships: {manager: [mia]}}
  mia: {relationships: {manager: [dan]}}
  dan: {relationships: {manager: [val]}}
  val: {relationships: {manager: [top]}}
  top: {relationships: {manager: [sky]}}
  sky: {}
  p1: {groups: [panel], relationships: {manager: [sam]}}
  p2: {groups: [panel]}
  bea: {groups: [board]}
  oli: {}
  bot: {groups: [panel], service: true}
forms:
  three:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: group, target: panel, strategy: quorum, quorum_count: 3, on_approve: approved}
  backed:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: group, target: panel, strategy: quorum, quorum_count: 4,
               fallback: {method: static, target: oli}, on_approve: approved}
  all:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: group, target: panel, strategy: consensus, allow_higher_level: true,
               fallback: {method: static, target: [oli, bea]}, on_approve: approved}
  any:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: group, target: panel, on_approve: approved, on_pushback: submitter}
  own:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: group, target: panel, allow_self_approval: true, on_approve: approved}
  boss:
    __config__:
      form_stages:
        boss: {initial_stage: true, method: relationship, target: manager, on_approve: approved}
  ladder:
    __config__:
      form_stages:
        up: {initial_stage: true, method: relationship, target: manager, strategy: hierarchy_up, hierarchy_levels: amount / 100,
             in_order: true, allow_higher_level: true, on_approve: approved}
    amount: {input_type: number, required: true}
  upward:
    __config__:
      form_stages:
        team: {initial_stage: true, method: relationship, target: reports, on_approve: approved}
  optional:
    __config__:
      form_stages:
        maybe: {initial_stage: true, required: false, method: group, target: empty, on_approve: approved}
  optional_last:
    __config__:
      form_stages:
        first: {initial_stage: true, method: static, target: mia, on_approve: maybe}
        maybe: {required: false, method: group, target: empty, on_approve: approved}
  both_tracks:
    __config__:
      form_stages:
        review:
          initial_stage: true
          parallel:
            law: {method: static, target: oli}
            money: {method: static, target: [oli, bea]}
          on_approve: approved
  half:
    __config__:
      form_stages:
        vote: {initial_stage: true, method: static, target: [mia, dan, val, top], strategy: percentage, percentage_required: 50, on_approve: approved}
  named:
    __config__:
      form_stages:
        pick: {initial_stage: true, method: field, target: approver, on_approve: approved}
    approver: {input_type: text, links_to_user: true, required: true}
  theirs:
    __config__:
      form_stages:
        chain: {initial_stage: true, method: relationship, target: manager, strategy: hierarchy_up, hierarchy_levels: 2,
                hierarchy_base_user: about, on_approve: approved}
    about: {input_type: text, links_to_user: true, required: true}
scenarios:
  - name: neither the submitter nor a service account counts towards a quorum, and a newcomer fills the gap
    steps:
      - {as: sam, do: create, form: three, data: {}, expect: {status: blocked, waiting_on: []}}
      - {as: p1, do: approve, refused: true}
      - {person: {username: oli, groups: [panel]}, expect: {status: in_review, waiting_on: [oli, p1, p2]}}
  - name: one fallback person fills one seat, never two
    steps:
      - {as: sam, do: create, form: backed, data: {}, expect: {status: blocked}}
      - {as: admin, do: reassign, to: sam, comment: Not allowed, refused: to}
      - {as: admin, do: reassign, to: bea, comment: One more, expect: {status: in_review, waiting_on: [bea, oli, p1, p2]}}
      - {as: p1, do: approve}
      - {as: p2, do: approve}
      - {as: oli, do: approve, expect: {status: in_review}}
      - {as: bea, do: approve, expect: {status: approved}}
  - name: seats are fixed on entry, and the fallback takes only a leaver's
    steps:
      - {as: sam, do: create, form: all, data: {}, expect: {waiting_on: [p1, p2]}}
      - {person: {username: top, groups: [panel]}, expect: {waiting_on: [p1, p2]}}
      - {person: {username: p2, active: false}, expect: {waiting_on: [bea, p1]}}
      - {person: {username: p2, active: true}, expect: {waiting_on: [bea, p1]}}
  - name: someone higher up or standing in has one vote, however many seats they could reach
    steps:
      - {as: oli, do: create, form: all, data: {}, expect: {waiting_on: [p1, p2, sam]}}
      - {as: bea, do: approve, refused: for}
      - {as: bea, do: approve, for: p1, expect: {approved_by: [bea]}}
      - {as: bea, do: approve, for: p2, refused: true}
      - {person: {username: p2, away: {from: '2000-01-01', until: '2999-01-01', substitute: sam}}, expect: {waiting_on: [p2, sam]}}
      - {as: sam, do: approve, for: p2, refused: for}
      - {as: sam, do: approve, expect: {waiting_on: [p2]}}
      - {as: sam, do: approve, for: p2, refused: true}
  - name: the submitter is no substitute
    steps:
      - {person: {username: mia, away: {from: '2000-01-01', until: '2999-01-01', substitute: sam}}}
      - {as: sam, do: create, form: boss, data: {}, expect: {waiting_on: [mia]}}
      - {as: sam, do: approve, for: mia, refused: true}
  - name: an absence ends with its last day
    steps:
      - {person: {username: mia, away: {from: '2027-03-02', until: '2027-03-03', substitute: oli}}}
      - {as: sam, do: create, form: boss, data: {}, expect: {waiting_on: [mia]}}
      - {wait: 1d, expect: {waiting_on: [mia, oli]}}
      - {wait: 1d, expect: {waiting_on: [mia, oli]}}
      - {wait: 1d, expect: {waiting_on: [mia]}}
      - {as: oli, do: view, refused: true}
  - name: escalation stops at three
    steps:
      - {as: sam, do: create, form: boss, data: {}}
      - {as: mia, do: escalate}
      - {as: dan, do: escalate}
      - {as: val, do: escalate, expect: {waiting_on: [top]}}
      - {as: top, do: escalate, refused: true}
  - name: escalation steps over the submitter
    steps:
      - {as: sam, do: create, form: upward, data: {}, expect: {waiting_on: [p1]}}
      - {as: p1, do: escalate, expect: {waiting_on: [mia]}}
  - name: a group's seat escalates to its parent, and a claim by a leaver goes back to the group
    steps:
      - {as: oli, do: create, form: any, data: {}, expect: {waiting_on: [p1, p2, sam]}}
      - {as: p2, do: check_in, expect: {waiting_on: [p2]}}
      - {person: {username: p2, active: false}, expect: {waiting_on: [p1, sam]}}
      - {as: p1, do: escalate, expect: {waiting_on: [bea]}}
      - {as: bea, do: escalate, refused: true}
  - name: emptying a group blocks what waits on it
    steps:
      - {as: sam, do: create, form: any, data: {}}
      - {person: {username: p1, groups: []}, expect: {waiting_on: [p2]}}
      - {person: {username: p2, groups: []}, expect: {status: blocked}}
  - name: a new manager takes over from one who has left
    steps:
      - {as: sam, do: create, form: boss, data: {}}
      - {person: {username: mia, active: false}, expect: {status: blocked}}
      - {person: {username: sam, relationships: {manager: [oli]}}, expect: {status: in_review, waiting_on: [oli]}}
  - name: returned to someone who has left, it is blocked
    steps:
      - {as: oli, do: create, form: any, data: {}}
      - {as: p1, do: pushback, comment: More detail}
      - {person: {username: oli, active: false}, expect: {status: blocked, stage: returned}}
      - {person: {username: oli, active: true}, expect: {status: returned, waiting_on: [oli]}}
  - name: a form may allow self-approval
    steps:
      - {as: sam, do: create, form: own, data: {}, expect: {waiting_on: [p1, p2, sam]}}
      - {as: sam, do: approve, expect: {status: approved}}
  - name: nothing is approved just because nobody could be asked
    steps:
      - {as: sam, do: create, form: optional, data: {}, expect: {status: blocked, stage: maybe}}
      - {as: sam, do: create, form: optional_last, data: {}, expect: {progress: 0}}
      - {as: mia, do: approve, expect: {status: approved, approved_by: [mia]}}
  - name: someone in two tracks decides each on its own
    steps:
      - {as: sam, do: create, form: both_tracks, data: {}}
      - {as: oli, do: approve, refused: track}
      - {as: oli, do: approve, track: money, expect: {status: in_review, waiting_on: [oli]}}
      - {as: bea, do: approve, refused: true}
      - {as: oli, do: approve, expect: {status: approved, approved_by: [oli, oli]}}
  - name: fifty percent of four is two
    steps:
      - {as: sam, do: create, form: half, data: {}}
      - {as: mia, do: approve, expect: {status: in_review}}
      - {as: top, do: approve, expect: {status: approved}}
  - name: the submitter cannot name themselves, or a service account
    steps:
      - {as: sam, do: create, form: named, data: {approver: sam}, refused: approver}
      - {as: sam, do: create, form: named, data: {approver: bot}, refused: approver}
      - {as: sam, do: create, form: named, data: {approver: OLI@example.org}, expect: {waiting_on: [oli], data: {approver: oli}}}
  - name: half a level counts as one, and a manager whose own turn comes later may read but not decide
    steps:
      - {as: sam, do: create, form: ladder, data: {amount: 150}, expect: {waiting_on: [mia]}}
      - {as: dan, do: view, expect: {data: {amount: 150}}}
      - {as: dan, do: approve, for: mia, refused: true}
      - {as: oli, do: view, refused: true}
      - {as: mia, do: approve, expect: {waiting_on: [dan]}}
      - {as: dan, do: approve, expect: {status: approved}}
  - name: a hierarchy can start from a field, and leaves the submitter out
    steps:
      - {as: sam, do: create, form: theirs, data: {about: p1}, expect: {waiting_on: [mia]}}
