package org.invoicerelay.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.processor.idempotent.jdbc.JdbcMessageIdRepository;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.invoicerelay.support.Json;
import org.springframework.batch.core.configuration.support.MapJobRegistry;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.launch.support.TaskExecutorJobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.JdbcJobRepositoryFactoryBean;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.ChunkOrientedStepBuilder;
import org.springframework.batch.infrastructure.item.file.builder.FlatFileItemReaderBuilder;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** What a team might write instead. Each reads the same file and sends the same requests, as many at a time. */
public final class Peer {
    private static final int RETRIES = 5;
    /** Large, because Spring Batch waits for a whole chunk before it starts the next. */
    private static final int CHUNK = 1024;

    private Peer() {}

    /** Arguments: plain, idempotent or batch; the file; the server's port. The working folder takes the database. */
    public static void main(String[] arguments) throws Exception {
        String url = "http://127.0.0.1:" + arguments[2] + CountingServer.PATH;
        if (arguments[0].equals("batch")) {
            springBatch(Path.of(arguments[1]), url);
        } else {
            camel(Path.of(arguments[1]), url, arguments[0].equals("idempotent"));
        }
        System.exit(0);
    }

    private static byte[] request(String line) {
        String[] cells = line.split(",");
        return Json.write(Json.object()
                        .put("amount", new BigDecimal(cells[3]).multiply(new BigDecimal(cells[4])))
                        .put("description", cells[2])
                        .put("auto_advance", true)
                        .put("client_reference_id", cells[1]))
                .getBytes(UTF_8);
    }

    private static DataSource database() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:sqlite:peer.db?journal_mode=WAL&synchronous=FULL");
        // SQLite has one writer; more connections would only spin on its lock.
        pool.setMaximumPoolSize(1);
        return pool;
    }

    private static org.apache.hc.client5.http.impl.classic.CloseableHttpClient client() {
        return HttpClients.custom()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableContentCompression()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setMaxConnTotal(Benchmark.IN_FLIGHT)
                        .setMaxConnPerRoute(Benchmark.IN_FLIGHT)
                        .build())
                .build();
    }

    private static void camel(Path file, String url, boolean idempotent) throws Exception {
        CamelContext camel = new DefaultCamelContext();
        camel.setStreamCaching(false);
        camel.getRegistry().bind("client", client());
        camel.addRoutes(new RouteBuilder() {
            @Override
            public void configure() {
                errorHandler(defaultErrorHandler()
                        .maximumRedeliveries(idempotent ? RETRIES : 0)
                        .redeliveryDelay(10)
                        .logExhausted(false));
                ProcessorDefinition<?> each = from("direct:file")
                        .split(body().tokenize("\n", 1, true))
                        .streaming()
                        .executorService(new ThreadPoolExecutor(
                                Benchmark.IN_FLIGHT,
                                Benchmark.IN_FLIGHT,
                                0,
                                TimeUnit.SECONDS,
                                new ArrayBlockingQueue<>(1000),
                                (task, pool) -> waitForRoom(task, pool)))
                        .process(exchange -> exchange.setProperty(
                                "reference",
                                exchange.getMessage().getBody(String.class).split(",")[1]));
                if (idempotent) {
                    DataSource database = database();
                    new JdbcTemplate(database)
                            .execute(
                                    "CREATE TABLE CAMEL_MESSAGEPROCESSED (processorName TEXT, messageId TEXT, createdAt TIMESTAMP, PRIMARY KEY (processorName, messageId))");
                    each = each.idempotentConsumer(
                            exchangeProperty("reference"), new JdbcMessageIdRepository(database, "invoices"));
                }
                each.setBody(exchange -> request(exchange.getMessage().getBody(String.class)))
                        .setHeader("Authorization", constant("Bearer key"))
                        .setHeader(Exchange.CONTENT_TYPE, constant("application/json"))
                        .to(url + "?httpClient=#client&httpMethod=POST");
            }
        });
        camel.start();
        camel.createProducerTemplate()
                .send("direct:file", exchange -> exchange.getMessage().setBody(file.toFile()));
    }

    private static void waitForRoom(Runnable task, ThreadPoolExecutor pool) {
        try {
            pool.getQueue().put(task);
        } catch (InterruptedException e) {
            throw new RejectedExecutionException(e);
        }
    }

    private static void springBatch(Path file, String url) throws Exception {
        DataSource database = database();
        new ResourceDatabasePopulator(new ClassPathResource("org/springframework/batch/core/schema-sqlite.sql"))
                .execute(database);
        JdbcTransactionManager transactions = new JdbcTransactionManager(database);
        JdbcJobRepositoryFactoryBean factory = new JdbcJobRepositoryFactoryBean();
        factory.setDataSource(database);
        factory.setTransactionManager(transactions);
        factory.afterPropertiesSet();
        JobRepository jobs = factory.getObject();
        CloseableHttpClient client = client();
        try (Writer results = Files.newBufferedWriter(Path.of("results.jsonl"))) {
            Step step = new ChunkOrientedStepBuilder<String, String>("send", jobs, CHUNK)
                    .reader(new FlatFileItemReaderBuilder<String>()
                            .name("invoices")
                            .resource(new FileSystemResource(file))
                            .linesToSkip(1)
                            .lineMapper((line, number) -> line)
                            .build())
                    .processor(line -> client.execute(
                            ClassicRequestBuilder.post(url)
                                    .addHeader("Authorization", "Bearer key")
                                    .setEntity(request(line), ContentType.APPLICATION_JSON)
                                    .build(),
                            new BasicHttpClientResponseHandler()))
                    .writer(chunk -> results.write(String.join("\n", chunk.getItems()) + "\n"))
                    .transactionManager(transactions)
                    .taskExecutor(new TaskExecutorAdapter(Executors.newFixedThreadPool(Benchmark.IN_FLIGHT)))
                    .faultTolerant()
                    .retryPolicy(RetryPolicy.builder()
                            .maxRetries(RETRIES)
                            .delay(Duration.ofMillis(10))
                            .build())
                    .build();
            TaskExecutorJobOperator operator = new TaskExecutorJobOperator();
            operator.setJobRepository(jobs);
            operator.setJobRegistry(new MapJobRegistry());
            operator.afterPropertiesSet();
            operator.start(new JobBuilder("invoices", jobs).start(step).build(), new JobParameters());
        }
    }
}
