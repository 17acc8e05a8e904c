package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Every route, with every role. {@link AccessTest} walks them with none. */
@StandIns("byl")
class RolesTest extends RigTest {
    private static final String PASSWORD = "a long enough password";

    /** Written out, so that a route's annotation is held against something other than itself. The first match counts. */
    private static final List<Map.Entry<String, Role>> LEAST = List.of(
            Map.entry("\\w+ ((/api)?/people|/setup).*", Role.ADMIN),
            Map.entry("POST .*/approve|POST /accounts/.*/resume", Role.APPROVER),
            Map.entry("POST /me/.*", Role.VIEWER),
            Map.entry("POST .*|GET /upload.*|GET .*/credit|GET /batches/.*/(fix|cancel|customers.*)", Role.CLERK),
            Map.entry("GET .*", Role.VIEWER));

    private String site;
    private Visitor owner;

    @BeforeEach
    void serve() {
        site = rig.settings("approval: {batch-above: {MNT: 100}, by-another-person: true}")
                .serve()
                .url();
        owner = new Visitor(site);
        owner.signIn(Rig.PASSWORD);
    }

    private Visitor person(String name, Role role) {
        owner.post("/people", "name=" + name + "&role=" + role.word() + "&password=" + PASSWORD);
        Visitor person = new Visitor(site);
        assertThat(person.signIn(name, PASSWORD)).isEqualTo("/");
        return person;
    }

    private static String tokenOf(Visitor person) {
        return person.post("/me/token", "").body().replaceAll("(?s).*<code>([^<]+).*", "$1");
    }

    @Test
    void eachRoleReachesItsRoutesAndNoOthers() {
        List<String> routes = AccessTest.routes().stream()
                .filter(route -> !route.matches("GET /login|POST /webhooks/.*|POST /me/token"))
                .toList();
        assertThat(routes).hasSizeGreaterThan(70);
        for (Role role : Role.values()) {
            Visitor person = person(role.word(), role);
            String token = tokenOf(person);
            assertThat(routes).allSatisfy(route -> {
                String method = route.split(" ")[0];
                String path = route.split(" ")[1].replaceAll("\\{\\w+}", "1");
                HttpResponse<String> reply = path.startsWith("/api")
                        ? person.send(method, path, "", "Authorization", "Bearer " + token)
                        : method.equals("GET")
                                ? person.get(path)
                                : path.matches("/upload|.*/file")
                                        ? person.upload(path, "a.csv", "")
                                        : person.post(path, "");
                Role least = LEAST.stream()
                        .filter(rule -> route.matches(rule.getKey()))
                        .findFirst()
                        .orElseThrow()
                        .getValue();
                if (role.includes(least)) {
                    assertThat(reply.statusCode()).as("%s as %s", route, role).isIn(200, 202, 302, 400, 404, 415, 422);
                    assertThat(Visitor.location(reply)).isNotEqualTo("/login");
                } else {
                    assertThat(reply.statusCode() + reply.body())
                            .as("%s as %s", route, role)
                            .startsWith("403")
                            .contains("needs the role " + least.word());
                }
            });
        }
    }

    @Test
    void aChangeOfRolePasswordOrEmploymentCountsAtOnce() {
        Visitor ada = person("ada", Role.CLERK);
        String token = tokenOf(ada);
        assertThat(ada.get("/upload").statusCode()).isEqualTo(200);
        owner.post("/people/change", "name=ada&role=viewer");
        assertThat(ada.get("/upload").statusCode()).isEqualTo(403);
        String password = rig.run("user", "password", "ada").exits(0).out().strip();
        assertThat(Visitor.location(ada.get("/"))).isEqualTo("/login");
        assertThat(ada.send("GET", "/api/acts", "", "Authorization", "Bearer " + token)
                        .statusCode())
                .isEqualTo(401);
        assertThat(ada.signIn("ADA", password)).isEqualTo("/");
        token = tokenOf(ada);
        assertThat(rig.ledger()
                                .rows("SELECT password_hash || token_hash FROM person")
                                .toString()
                        + rig.run("report", "acts").out())
                .doesNotContain(password, token, PASSWORD);
        rig.run("user", "remove", "ada").exits(0);
        assertThat(Visitor.location(ada.get("/"))).isEqualTo("/login");
        assertThat(ada.send("GET", "/api/acts", "", "Authorization", "Bearer " + token)
                        .statusCode())
                .isEqualTo(401);
    }

    @Test
    void nobodyApprovesTheirOwnAndTheSharedPasswordIsOnePerson() {
        String file = "provider,reference,description,unit_price\nbyl,A,Tea,500\n";
        Visitor ada = person("ada", Role.APPROVER);
        String hers = Visitor.location(ada.post(Visitor.location(ada.upload("a.csv", file)), ""));
        assertThat(ada.post(hers + "/approve", "").body()).contains("you submitted it");
        assertThat(ada.send("POST", "/api" + hers + "/approve", "", "Authorization", "Bearer " + tokenOf(ada))
                        .statusCode())
                .isEqualTo(422);
        assertThat(owner.post(hers + "/approve", "").statusCode())
                .as("the shared password under her name")
                .isEqualTo(422);

        String shared = Visitor.location(
                owner.post(Visitor.location(owner.upload("b.csv", file.replace("A,Tea", "B,Milk"))), ""));
        Visitor other = new Visitor(site);
        other.signIn("Bo", Rig.PASSWORD);
        assertThat(other.post(shared + "/approve", "").body()).contains("counts as one person");
        assertThat(rig.invoices("byl")).isEmpty();

        Visitor cy = person("cy", Role.APPROVER);
        cy.post(hers + "/approve", "");
        cy.post(shared + "/approve", "");
        rig.awaitBatches(2);
        assertThat(rig.invoices("byl")).hasSize(2);
        assertThat(cy.get("/acts/all.csv").body()).contains("ada,submitted,", "cy,approved,");
    }
}
