package io.reldas.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordsTest {
  private static final String MODEL =
      """
      tables:
        - {name: team, columns: [id, name, up], PK: id, FK: {from: up, to: team}}
        - name: member
          columns: [id, full_name, role, joined_on, seen, scores, mentor_id, team_id]
          PK: id
          FK: [{from: team_id, to: team}, {from: mentor_id, to: member}]
      containment: [{parent: team, child: member}, {parent: team, child: team}]
      """;

  enum Role {
    TEAM_LEAD,
    GUEST
  }

  record Team(int id, String name, List<Member> members) {}

  record Member(String fullName, Role role, LocalDate joinedOn, Integer mentorId) {}

  record Name(String fullName) {}

  record Chain(int id, Chain mentor) {}

  record Tree(List<Tree> teams) {}

  private final DataObject root = new RelationalDas(Metadata.parse(MODEL)).createRootDataObject();
  private DataObject ann;
  private DataObject bob;

  @BeforeEach
  void fill() {
    root.getDataGraph()
        .update(
            """
            {"team": [{"id": 1, "name": "Red", "member": [
              {"id": 1, "full_name": "Ann", "role": "team_lead", "joined_on": "2024-05-31", "mentor_id": null,
               "seen": "2024-05-31T12:00:00+02:00", "scores": [1, 2]},
              {"id": 300, "full_name": "Bob", "mentor_id": 1}]}]}
            """);
    ann = root.getDataObject("team.0/member.0");
    bob = root.getDataObject("team.0/member.1");
  }

  @Test
  void readsASubtree() {
    List<Team> teams = Records.readAll(root.getList("team"), Team.class);

    assertThat(teams)
        .containsExactly(
            new Team(
                1,
                "Red",
                List.of(
                    new Member("Ann", Role.TEAM_LEAD, LocalDate.of(2024, 5, 31), null),
                    new Member("Bob", null, null, 1))));
  }

  @Test
  void convertsToTheComponentsTypes() {
    record Wide(
        short id, Instant seen, List<Long> scores, Optional<Name> mentor, Optional<String> role) {}
    record Zoned(ZonedDateTime seen) {}
    Instant seen = Instant.parse("2024-05-31T10:00:00Z");
    assertThat(Records.read(ann, Wide.class))
        .isEqualTo(
            new Wide((short) 1, seen, List.of(1L, 2L), Optional.empty(), Optional.of("team_lead")));
    assertThat(Records.read(bob, Wide.class))
        .isEqualTo(
            new Wide((short) 300, null, null, Optional.of(new Name("Ann")), Optional.empty()));
    assertThat(Records.read(ann, Zoned.class).seen().toInstant()).isEqualTo(seen);
  }

  @Test
  void followsReferencesButNotRoundACycle() {
    record Mentored(Name mentor) {}
    List<Chain> chains = Records.readAll(List.of(ann, bob), Chain.class);
    assertThat(chains.get(1).mentor()).isSameAs(chains.get(0)).isEqualTo(new Chain(1, null));
    ann.set("mentor_id", bob);
    assertThat(Records.read(ann, Mentored.class).mentor()).isEqualTo(new Name("Bob"));
    refused(ann, Chain.class, "Chain.mentor", "would contain itself");
    ann.set("mentor_id", 99);
    refused(ann, Chain.class, "Chain.mentor", "99", "not in the graph");
    assertThat(Records.read(ann, Member.class).mentorId()).isEqualTo(99);
  }

  @Test
  void readsAnyDepth() {
    DataObject at = root.getDataObject("team.0");
    for (int i = 0; i < 20_000; i++) {
      at = at.createDataObject("team");
    }
    int depth = 0;
    for (Tree tree = Records.read(root, Tree.class);
        !tree.teams().isEmpty();
        tree = tree.teams().get(0)) {
      depth++;
    }
    assertThat(depth).isEqualTo(20_001);
  }

  @Test
  void errorsNameTheComponent() {
    record Misspelt(String fulName) {}
    record Primitive(int mentorId) {}
    record Narrow(byte id) {}
    record Numeric(Long fullName) {}
    record Single(Name member) {}
    record Nested(Name role) {}
    record Wild(List<?> scores) {}
    record Strict(String role) {
      Strict {
        Objects.requireNonNull(role, "no role");
      }
    }
    refused(ann, Misspelt.class, "Misspelt.fulName", "did you mean 'full_name'");
    refused(ann, Primitive.class, "Primitive.mentorId", "is null", "Integer");
    refused(bob, Narrow.class, "Narrow.id", "300 does not fit");
    refused(ann, Numeric.class, "Numeric.fullName", "Ann");
    refused(ann.getContainer(), Single.class, "Single.member", "List of records");
    refused(ann, Nested.class, "Nested.role", "does not hold an object");
    refused(ann, Wild.class, "Wild.scores", "plain class");
    refused(bob, Strict.class, "Strict", "no role");
    ann.set("role", "boss");
    refused(ann, Member.class, "Member.role", "boss", "[TEAM_LEAD, GUEST]");
  }

  private static void refused(DataObject object, Class<? extends Record> type, String... parts) {
    assertThatThrownBy(() -> Records.read(object, type))
        .isInstanceOf(DasException.class)
        .hasMessageContainingAll(parts);
  }
}
