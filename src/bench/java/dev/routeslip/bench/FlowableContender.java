package dev.routeslip.bench;

import com.zaxxer.hikari.HikariDataSource;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flowable.common.engine.impl.persistence.StrongUuidGenerator;
import org.flowable.engine.ProcessEngine;
import org.flowable.engine.ProcessEngineConfiguration;
import org.flowable.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.flowable.task.api.Task;

/**
 * Embedded Flowable, with a connection pool, UUID ids for concurrent use, its default history, and
 * its unused engines disabled.
 */
final class FlowableContender implements Contender {
  private static final String STAGE =
      """
      <userTask id="%1$s" flowable:candidateGroups="%1$s"/>
      <sequenceFlow sourceRef="%1$s" targetRef="%1$sDecided"/>
      <exclusiveGateway id="%1$sDecided" default="%1$sDenied"/>
      <sequenceFlow sourceRef="%1$sDecided" targetRef="%2$s"><conditionExpression>${agreed}</conditionExpression></sequenceFlow>
      <sequenceFlow id="%1$sDenied" sourceRef="%1$sDecided" targetRef="denied"/>
      """;
  private static final String PROCESS =
      """
      <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:flowable="http://flowable.org/bpmn" targetNamespace="bench">
        <process id="request" isExecutable="true">
          <startEvent id="start"/><sequenceFlow sourceRef="start" targetRef="first"/>
          %s%s<endEvent id="approved"/><endEvent id="denied"/>
        </process>
      </definitions>
      """
          .formatted(STAGE.formatted("first", "second"), STAGE.formatted("second", "approved"));

  private final HikariDataSource pool = new HikariDataSource();
  private final ProcessEngine engine;

  FlowableContender(String url) {
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(FlowBench.MOST_THREADS);
    pool.setMinimumIdle(1);
    StandaloneProcessEngineConfiguration configuration = new StandaloneProcessEngineConfiguration();
    configuration.setDataSource(pool);
    configuration.setDatabaseSchemaUpdate(ProcessEngineConfiguration.DB_SCHEMA_UPDATE_TRUE);

    configuration.setIdGenerator(new StrongUuidGenerator());
    configuration.setAsyncExecutorActivate(false);
    configuration.setDisableIdmEngine(true);
    configuration.setDisableEventRegistry(true);
    engine = configuration.buildProcessEngine();
    engine
        .getRepositoryService()
        .createDeployment()
        .addString("request.bpmn20.xml", PROCESS)
        .addString(
            "other.bpmn20.xml",
            PROCESS
                .replace("id=\"request\"", "id=\"other\"")
                .replace("candidateGroups=\"first\"", "candidateGroups=\"others\""))
        .deploy();
  }

  @Override
  public void flow(int thread) {
    String id = submit();
    for (String group : List.of("first", "second")) {
      approve(
          firstOf(group).stream()
              .filter(task -> task.getProcessInstanceId().equals(id))
              .findFirst()
              .orElseThrow());
    }
  }

  @Override
  public long approved() {
    return engine
        .getHistoryService()
        .createHistoricActivityInstanceQuery()
        .activityId("approved")
        .finished()
        .count();
  }

  @Override
  public void keepOpen(int count) {
    for (int done = 0; done < count; done += 100) {
      engine
          .getManagementService()
          .executeCommand(context -> Stream.generate(() -> submit("other")).limit(100).toList());
    }
  }

  /** Creates open requests, and advances every tenth to the second group. */
  void fillWithOpen(int count) {
    for (int done = 0; done < count; done += 100) {
      List<String> ids =
          engine
              .getManagementService()
              .executeCommand(context -> Stream.generate(this::submit).limit(100).toList());
      engine
          .getTaskService()
          .createTaskQuery()
          .processInstanceIdIn(ids.subList(0, 10))
          .list()
          .forEach(this::approve);
    }
  }

  List<Task> firstOf(String group) {
    return engine
        .getTaskService()
        .createTaskQuery()
        .taskCandidateGroup(group)
        .orderByTaskCreateTime()
        .asc()
        .listPage(0, 25);
  }

  long countOf(String group) {
    return engine.getTaskService().createTaskQuery().taskCandidateGroup(group).count();
  }

  @Override
  public void close() {
    engine.close();
    pool.close();
  }

  private String submit() {
    return submit("request");
  }

  private String submit(String process) {
    return engine
        .getRuntimeService()
        .startProcessInstanceByKey(
            process, Map.of("purpose", "Train to the customer", "amount", 120))
        .getId();
  }

  private void approve(Task task) {
    engine
        .getTaskService()
        .complete(task.getId(), "reviewer", Map.<String, Object>of("agreed", true));
  }
}
