package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestMapping;

@StandIns("byl")
class AccessTest extends RigTest {
    /** Every route of every controller, as its method and an example of its path. */
    static List<String> routes() {
        List<String> routes = new ArrayList<>();
        for (Class<?> controller :
                Server.Application.class.getAnnotation(Import.class).value()) {
            RequestMapping base = controller.getAnnotation(RequestMapping.class);
            for (Method method : controller.getDeclaredMethods()) {
                RequestMapping route = AnnotatedElementUtils.findMergedAnnotation(method, RequestMapping.class);
                if (route != null) {
                    routes.add(route.method()[0] + " " + (base == null ? "" : base.value()[0])
                            + String.join("", route.path()));
                }
            }
        }
        return routes;
    }

    @Test
    void everyRouteButSignInAndHealthRefusesAStranger() {
        Visitor stranger = new Visitor(rig.serve().url());
        List<String> routes = new ArrayList<>(routes());
        routes.addAll(List.of(
                "GET /actuator",
                "GET /actuator/prometheus",
                "GET /actuator/env",
                "GET /actuator/health/relay",
                "GET /console.js",
                "GET /nothing"));
        assertThat(routes.remove("GET /login")).isTrue();

        assertThat(routes).hasSizeGreaterThan(28).allSatisfy(route -> {
            String path = route.split(" ")[1].replaceAll("\\{\\w+}", "1");
            HttpResponse<String> reply = route.startsWith("GET") ? stranger.get(path) : stranger.post(path, "");
            assertThat(reply.statusCode() + Visitor.location(reply) + reply.body())
                    .as(route)
                    .isIn("302/login", "401");
        });
        assertThat(stranger.get("/actuator/health").body()).isEqualTo("{\"status\":\"UP\"}");
        assertThat(Visitor.location(stranger.upload("a.csv", "x"))).isEqualTo("/login");
    }

    @Test
    void aSessionIsNoTokenAndATokenNoSession() {
        String site = rig.serve().url();
        Visitor person = new Visitor(site);
        assertThat(person.signIn(Rig.PASSWORD)).isEqualTo("/");

        assertThat(person.get("/").statusCode()).isEqualTo(200);
        assertThat(person.get("/actuator/prometheus").statusCode()).isEqualTo(401);
        assertThat(person.send("GET", "/api/openapi.yaml", "", "Authorization", "Bearer " + Rig.PASSWORD)
                        .statusCode())
                .isEqualTo(401);
        assertThat(Visitor.location(new Visitor(site).api("GET", "/", ""))).isEqualTo("/login");
    }

    @Test
    void aFormNeedsItsTokenAndAnUploadHasALimit() {
        Visitor person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);

        assertThat(person.send("POST", "/accounts/byl/pause", "").statusCode()).isEqualTo(403);
        assertThat(person.upload("big.csv", "x".repeat(1_200_000)))
                .satisfies(reply -> assertThat(reply.statusCode() + reply.body())
                        .startsWith("413")
                        .contains("larger than 1 MB", "upload-limit"));
        assertThat(person.api("POST", "/api/batches", "x".repeat(1_200_000)).statusCode())
                .isEqualTo(413);
        assertThat(person.get("/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
        assertThat(rig.run("status").out()).doesNotContain("paused");
    }

    @Test
    void afterFiveFailuresEvenTheRightPasswordMustWait() {
        Visitor guesser = new Visitor(rig.serve().url());

        assertThat(IntStream.range(0, 5).mapToObj(i -> guesser.signIn("guess" + i)))
                .containsOnly("/login?error");

        assertThat(guesser.signIn(Rig.PASSWORD)).isEqualTo("/login?wait");
        assertThat(guesser.get("/login?wait").body()).contains("Too many wrong passwords");
    }

    @Test
    void withoutASettingAPasswordIsMadeOnceForTheOwnerAlone() throws IOException {
        rig.editSettings("password: " + Rig.PASSWORD + ", ", "");
        Run first = rig.serve().stop();
        String password = rig.read("console-password").strip();

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(rig.home.resolve("console-password"))))
                .isEqualTo("rw-------");
        assertThat(first.toString()).contains("http://127.0.0.1:").doesNotContain(password);
        assertThat(new Visitor(rig.serve().url()).signIn(password)).isEqualTo("/");
    }
}
