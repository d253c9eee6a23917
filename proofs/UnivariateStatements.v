(** Further theorems in one variable: constants in closed form, and the repaired bound on divided differences. *)

From Coq Require Import Reals.
From PPIGD Require Import Statements.
Open Scope R_scope.

(** A bound on the node polynomial of [k] unit-spaced nodes around a point, over [k!]. *)
Definition node_weight (k : nat) : R := if Nat.eqb k 1 then 1 / 2 else 1 / (4 * INR k).

(** [w q], plus [2 ^ (k - q) * w k] for [k] from [q] to [N]. *)
Definition newton_constant (N q : nat) : R :=
  node_weight q + sum (N + 1 - q) (fun j => 2 ^ j * node_weight (q + j)).

Definition peeled_constant (N q : nat) : R := 2 ^ (N + 1 - q) / (4 * INR q).

(** 1, plus [2 ^ k * w k] for [k] from 1 to [N]. *)
Definition newton_lebesgue (N : nat) : R := 1 + sum N (fun j => 2 ^ S j * node_weight (S j)).

Definition closed_form_constants : Prop :=
  forall N, (1 <= N)%nat ->
    (forall q, (1 <= q <= N + 1)%nat ->
       error_constant N q (newton_constant N q) /\ error_constant N q (peeled_constant N q)) /\
    lebesgue_constant N (newton_lebesgue N).

Definition lebesgue_bound : Prop :=
  forall N, (1 <= N)%nat -> lebesgue_constant N (2 ^ N / INR N + 1).

(** The error of interpolation, as one more divided difference. *)
Definition error_formula : Prop :=
  forall n z h x, distinct (S n) (update z (S n) x) ->
    h x - interpolate n z h x = divided (S n) (update z (S n) x) h * product (S n) (fun i => x - z i).

Definition node_polynomial_bound : Prop :=
  forall N a step x, (1 <= N)%nat -> 0 < step -> a <= x <= a + INR N * step ->
    Rabs (product (S N) (fun i => x - nodes a step i)) <= INR (fact N) / 4 * step ^ S N.

(** The points, in any order, are at least [g] apart. *)
Definition divided_difference_bound_repaired : Prop :=
  forall a b q t g M h z, (q <= t)%nat -> 0 < g -> smooth a b q M h ->
    (forall i, (i <= t)%nat -> a <= z i <= b) ->
    (forall i k, (i <= t)%nat -> (k <= t)%nat -> i <> k -> g <= Rabs (z i - z k)) ->
    Rabs (divided t z (h O)) <= (2 / g) ^ (t - q) * M / INR (fact t).
