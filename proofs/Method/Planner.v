(** The planner's grid meets its tolerance, on the certified constants and on the closed forms beyond them. *)

From Coq Require Import Reals Lia.
From PPIGD Require Import Statements PlannerStatements Univariate Tensor Grid Certified.
Open Scope R_scope.

Lemma planned_error_valid N l : (1 <= N)%nat -> (1 <= l <= N + 1)%nat -> error_constant N l (planned_error N l).
Proof.
  intros HN Hl. unfold planned_error. destruct (Nat.leb_spec N 12).
  - now apply certified_lookups_holds.
  - apply Rmin_case; now apply closed_form_constants_holds.
Qed.

Lemma planned_lebesgue_valid N : (1 <= N)%nat -> lebesgue_constant N (planned_lebesgue N).
Proof.
  intros HN. unfold planned_lebesgue.
  destruct (Nat.leb_spec N 12); [now apply certified_lookups_holds | now apply closed_form_constants_holds].
Qed.

Theorem planned_grid_holds : planned_grid.
Proof.
  intros d N l m Lh delta g HN Hl Hg. pose proof (proj1 Hg). apply piecewise_bound_holds; [assumption | | assumption].
  apply sharp_tensor_bound_holds; [| | apply planned_error_valid | apply planned_lebesgue_valid]; lia.
Qed.
