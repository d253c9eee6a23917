(** The error of the piecewise interpolant on the whole unit cube. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements GridStatements Partials Patches.
Open Scope R_scope.

(** The patch of [x] holds [x] and lies in the unit cube, so the bound for one patch applies with the step [1 / m]. *)
Theorem piecewise_bound_holds : piecewise_bound.
Proof.
  intros d N l m C Lh delta g HN HC Hg Hfine x Hx.
  assert (Hm : 0 < INR m) by (apply lt_0_INR; lia).
  eapply Rle_trans; [apply HC with (Lh := Lh) |].
  - now apply Rinv_0_lt_compat.
  - apply holder_restrict with (1 := Hg). intros j Hj. unfold origin. rewrite Rplus_0_l.
    apply patch_within_cube; [assumption | now apply Hx].
  - now apply patch_holds_point.
  - pose proof (pow_lt _ l Hm). apply Rmult_le_reg_r with (INR m ^ l); [assumption |].
    rewrite pow_inv. field_simplify; lra.
Qed.
