package dev.routeslip.store.campaign;

import static dev.routeslip.store.schema.Tables.CAMPAIGNS;
import static dev.routeslip.store.schema.Tables.CAMPAIGN_PEOPLE;
import static dev.routeslip.store.schema.Tables.CAMPAIGN_ROUNDS;
import static dev.routeslip.store.schema.Tables.MEMBERSHIPS;
import static dev.routeslip.store.schema.Tables.PEOPLE;
import static dev.routeslip.store.schema.Tables.SUBMISSIONS;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.stage.StageDuration;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Group;
import dev.routeslip.store.directory.CachedDirectory;
import dev.routeslip.store.list.QueryBranch;
import dev.routeslip.store.schema.tables.records.CampaignRoundsRecord;
import dev.routeslip.store.schema.tables.records.CampaignsRecord;
import dev.routeslip.store.sql.CachedSql;
import dev.routeslip.store.sql.SqlTransaction;
import dev.routeslip.text.Json;
import dev.routeslip.text.LowerCaseEnum;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Stores campaigns. Who is asked and who has filed are never stored: both are read from the
 * directory and the submissions as they are now.
 */
public record CampaignRepository(DSLContext sql, SqlTransaction transaction) {
  private static final CachedSql NEWEST =
      new CachedSql(query -> query.select(DSL.max(CAMPAIGNS.ID)).from(CAMPAIGNS));

  private static final List<String> NOT_FILED =
      Stream.of(Status.DRAFT, Status.DENIED, Status.WITHDRAWN).map(Status::key).toList();

  /** {@code excuse} is null unless the person is excused from this round. */
  public record Member(
      String username, String name, String email, String department, @Nullable String excuse) {}

  public long add(Campaign.Terms terms, String by, Instant now) {
    return sql.insertInto(CAMPAIGNS)
        .set(CAMPAIGNS.FORM, terms.form())
        .set(CAMPAIGNS.GROUP_NAME, terms.group())
        .set(CAMPAIGNS.EXCEPT_GROUP, terms.except())
        .set(CAMPAIGNS.FIRST_DUE, terms.due().toString())
        .set(
            CAMPAIGNS.REMIND_EVERY, terms.remindEvery() == null ? null : terms.remindEvery().text())
        .set(CAMPAIGNS.REPEATS, terms.repeat() == null ? null : terms.repeat().key())
        .set(CAMPAIGNS.CREATED_BY, by)
        .set(CAMPAIGNS.CREATED_AT, now)
        .set(CAMPAIGNS.CURRENT_ROUND, 0)
        .set(CAMPAIGNS.REMINDERS, 0)
        .returningResult(CAMPAIGNS.ID)
        .fetchSingle()
        .value1();
  }

  /** Ends the round before it, if there is one. */
  public void startRound(long id, Campaign.Round round, @Nullable Instant remindAt) {
    endRound(id, round.startedAt());
    sql.executeInsert(
        new CampaignRoundsRecord(
            id, round.number(), round.due().toString(), round.startedAt(), null));
    sql.update(CAMPAIGNS)
        .set(CAMPAIGNS.CURRENT_ROUND, round.number())
        .where(CAMPAIGNS.ID.eq(id))
        .execute();
    setReminders(id, 0, remindAt);
  }

  public void setReminders(long id, int reminders, @Nullable Instant next) {
    sql.update(CAMPAIGNS)
        .set(CAMPAIGNS.REMINDERS, reminders)
        .set(CAMPAIGNS.REMIND_AT, next)
        .where(CAMPAIGNS.ID.eq(id))
        .execute();
  }

  public void end(long id, Instant now) {
    endRound(id, now);
    sql.update(CAMPAIGNS)
        .set(CAMPAIGNS.ENDED_AT, now)
        .where(CAMPAIGNS.ID.eq(id), CAMPAIGNS.ENDED_AT.isNull())
        .execute();
  }

  /** With its current round, or if {@code round} is above 0 with that one. */
  public Optional<Campaign> find(long id, int round) {
    return campaigns(CAMPAIGNS.ID.eq(id), round > 0 ? DSL.val(round) : CAMPAIGNS.CURRENT_ROUND, 1)
        .stream()
        .findFirst();
  }

  /** Newest first. */
  public List<Campaign> list(boolean onlyRunning, int most) {
    // Every home page asks, and most sites have none.
    if (transaction.fetch(NEWEST, row -> row.getObject(1) == null).get(0)) {
      return List.of();
    }
    return campaigns(
        onlyRunning ? CAMPAIGNS.ENDED_AT.isNull() : DSL.noCondition(),
        CAMPAIGNS.CURRENT_ROUND,
        most);
  }

  /** Newest first. */
  public List<Campaign.Round> rounds(long id, int most) {
    return sql.selectFrom(CAMPAIGN_ROUNDS)
        .where(CAMPAIGN_ROUNDS.CAMPAIGN_ID.eq(id))
        .orderBy(CAMPAIGN_ROUNDS.NUMBER.desc())
        .limit(most)
        .fetch(CampaignRepository::round);
  }

  /**
   * Those whom the round asks, by username. A round that has ended leaves out whoever joined later.
   * {@code only} narrows it to some people.
   */
  public List<Member> members(Campaign campaign, @Nullable Collection<String> only) {
    return sql.select(
            PEOPLE.USERNAME, PEOPLE.NAME, PEOPLE.EMAIL, PEOPLE.ATTRIBUTES, CAMPAIGN_PEOPLE.EXCUSE)
        .from(PEOPLE)
        .leftJoin(CAMPAIGN_PEOPLE)
        .on(rowOfPerson(campaign))
        .where(
            isAsked(campaign),
            only == null ? DSL.noCondition() : PEOPLE.USERNAME.in(only),
            campaign.round().endedAt() == null
                ? DSL.noCondition()
                : CAMPAIGN_PEOPLE.USERNAME.isNotNull())
        .orderBy(PEOPLE.USERNAME)
        .fetch(
            row ->
                new Member(
                    row.value1(),
                    row.value2(),
                    row.value3(),
                    Json.read(row.value4()).path("department").asText(),
                    row.value5()));
  }

  /**
   * Those who have filed in the round. A submission that is filed for someone counts for that
   * person.
   */
  public Set<String> filed(Campaign campaign, @Nullable Collection<String> only) {
    Campaign.Round round = campaign.round();
    Condition inRound =
        DSL.and(
            SUBMISSIONS.FORM.eq(campaign.terms().form()),
            SUBMISSIONS.SUBMITTED_AT.ge(round.startedAt()),
            round.endedAt() == null
                ? DSL.noCondition()
                : SUBMISSIONS.SUBMITTED_AT.lt(round.endedAt()));
    Condition counts = SUBMISSIONS.STATUS.notIn(NOT_FILED).and(SUBMISSIONS.DELETED.isFalse());
    org.jooq.Field<String> person = DSL.coalesce(SUBMISSIONS.SUBJECT, SUBMISSIONS.SUBMITTER);
    Stream<Condition> lookUps =
        only == null
            ? Stream.of(inRound)
            : Stream.of(
                    SUBMISSIONS.SUBMITTER.in(only),
                    SUBMISSIONS.SUBJECT.in(only).and(SUBMISSIONS.SUBJECT.isNotNull()))
                .map(whose -> whose.and(QueryBranch.withoutIndex(inRound)));
    return lookUps
        .flatMap(
            lookUp ->
                sql
                    .selectDistinct(person)
                    .from(SUBMISSIONS)
                    .where(lookUp, QueryBranch.withoutIndex(counts))
                    .fetch(person)
                    .stream())
        .filter(filer -> only == null || only.contains(filer))
        .collect(toSet());
  }

  /**
   * The members who have not been dealt with for the latest mail, by username, each with the last
   * mail that they were.
   */
  public Map<String, Integer> unmailed(
      Campaign campaign, @Nullable Collection<String> only, int most) {
    org.jooq.Field<Integer> mailed = DSL.coalesce(CAMPAIGN_PEOPLE.MAILED, DSL.inline(-1));
    return sql.select(PEOPLE.USERNAME, mailed)
        .from(PEOPLE)
        .leftJoin(CAMPAIGN_PEOPLE)
        .on(rowOfPerson(campaign))
        .where(
            isAsked(campaign),
            mailed.lt(campaign.reminders()),
            only == null ? DSL.noCondition() : PEOPLE.USERNAME.in(only))
        .orderBy(PEOPLE.USERNAME)
        .limit(most)
        .fetchMap(row -> row.value1(), row -> row.value2());
  }

  public void markMailed(Campaign campaign, Collection<String> usernames) {
    sql.insertInto(
            CAMPAIGN_PEOPLE,
            CAMPAIGN_PEOPLE.CAMPAIGN_ID,
            CAMPAIGN_PEOPLE.ROUND_NUMBER,
            CAMPAIGN_PEOPLE.USERNAME,
            CAMPAIGN_PEOPLE.MAILED)
        .valuesOfRows(
            usernames.stream()
                .map(
                    username ->
                        DSL.row(
                            campaign.id(),
                            campaign.round().number(),
                            username,
                            campaign.reminders()))
                .toList())
        .onConflict(
            CAMPAIGN_PEOPLE.CAMPAIGN_ID, CAMPAIGN_PEOPLE.ROUND_NUMBER, CAMPAIGN_PEOPLE.USERNAME)
        .doUpdate()
        .set(CAMPAIGN_PEOPLE.MAILED, campaign.reminders())
        .execute();
  }

  /** A null reason takes the excuse back. */
  public void excuse(Campaign campaign, String username, @Nullable String reason) {
    sql.insertInto(CAMPAIGN_PEOPLE)
        .values(campaign.id(), campaign.round().number(), username, -1, reason)
        .onConflict(
            CAMPAIGN_PEOPLE.CAMPAIGN_ID, CAMPAIGN_PEOPLE.ROUND_NUMBER, CAMPAIGN_PEOPLE.USERNAME)
        .doUpdate()
        .set(CAMPAIGN_PEOPLE.EXCUSE, reason)
        .execute();
  }

  /** Those of these people who are asked, are not excused and have not filed. */
  public List<String> missing(Campaign campaign, Collection<String> usernames) {
    Set<String> filed = filed(campaign, usernames);
    return members(campaign, usernames).stream()
        .filter(member -> member.excuse() == null && !filed.contains(member.username()))
        .map(Member::username)
        .toList();
  }

  private void endRound(long id, Instant now) {
    sql.update(CAMPAIGN_ROUNDS)
        .set(CAMPAIGN_ROUNDS.ENDED_AT, now)
        .where(CAMPAIGN_ROUNDS.CAMPAIGN_ID.eq(id), CAMPAIGN_ROUNDS.ENDED_AT.isNull())
        .execute();
  }

  private static Condition isAsked(Campaign campaign) {
    String except = campaign.terms().except();
    return DSL.and(
        CachedDirectory.CAN_BE_ASKED,
        isIn(campaign.terms().group()),
        except == null ? DSL.noCondition() : DSL.not(isIn(except)));
  }

  /**
   * A test of each person, so that asking about a few people does not read a group of thousands.
   */
  private static Condition isIn(String group) {
    return group.equals(Group.EVERYONE)
        ? DSL.trueCondition()
        : DSL.exists(
            DSL.selectOne()
                .from(MEMBERSHIPS)
                .where(MEMBERSHIPS.USERNAME.eq(PEOPLE.USERNAME), MEMBERSHIPS.GROUP_NAME.eq(group)));
  }

  private static Condition rowOfPerson(Campaign campaign) {
    return DSL.and(
        CAMPAIGN_PEOPLE.CAMPAIGN_ID.eq(campaign.id()),
        CAMPAIGN_PEOPLE.ROUND_NUMBER.eq(campaign.round().number()),
        CAMPAIGN_PEOPLE.USERNAME.eq(PEOPLE.USERNAME));
  }

  private List<Campaign> campaigns(Condition which, org.jooq.Field<Integer> round, int most) {
    return sql.select()
        .from(CAMPAIGNS)
        .join(CAMPAIGN_ROUNDS)
        .on(CAMPAIGN_ROUNDS.CAMPAIGN_ID.eq(CAMPAIGNS.ID), CAMPAIGN_ROUNDS.NUMBER.eq(round))
        .where(which)
        .orderBy(CAMPAIGNS.ID.desc())
        .limit(most)
        .fetch(
            joined -> {
              CampaignsRecord row = joined.into(CAMPAIGNS);
              return new Campaign(
                  row.getId(),
                  new Campaign.Terms(
                      row.getForm(),
                      row.getGroupName(),
                      row.getExceptGroup(),
                      LocalDate.parse(row.getFirstDue()),
                      row.getRemindEvery() == null
                          ? null
                          : StageDuration.parse(row.getRemindEvery()),
                      row.getRepeats() == null
                          ? null
                          : LowerCaseEnum.find(Campaign.Repeat.class, row.getRepeats())
                              .orElseThrow()),
                  row.getCreatedBy(),
                  row.getCreatedAt(),
                  row.getCurrentRound(),
                  row.getReminders(),
                  row.getRemindAt(),
                  row.getEndedAt(),
                  round(joined.into(CAMPAIGN_ROUNDS)));
            });
  }

  private static Campaign.Round round(CampaignRoundsRecord row) {
    return new Campaign.Round(
        row.getNumber(), LocalDate.parse(row.getDue()), row.getStartedAt(), row.getEndedAt());
  }
}
