(** The hypotheses of the theorems on rules and on regimes can be met. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements RateStatements.
From PPIGD Require Import Sums Roots Vectors Cells Counts Examples Bowl Asymptotics.
Open Scope R_scope.

(** * Rules *)

(** The rows of [corners], with 0 in the coordinates that are not used. *)
Definition short_corners (d i : nat) : point := fun j => if lt_dec j d then corners i j else 0.

Lemma short_corners_gradient d b i : bowl_gradient d b (short_corners d i) = bowl_gradient d b (corners i).
Proof.
  unfold bowl_gradient. rewrite (sum_ext d _ (corners i)); [reflexivity |].
  intros j Hj. unfold short_corners. now destruct (lt_dec j d).
Qed.

Lemma short_corners_in_cube d n : rows_in_cube d n (short_corners d).
Proof.
  intros i _. split; intros j Hj; unfold short_corners; destruct (lt_dec j d); try (reflexivity || lia).
  now apply (corners_in_cube d).
Qed.

(** The mean of the bowls has the gradient of one bowl at their mean centre. *)
Lemma mean_bowl d n : (1 <= n)%nat ->
  gradient n (bowl_gradient d 1) (short_corners d) = bowl_gradient 0 (bowl_bottom d 1 n O) origin.
Proof.
  intros Hn. extensionality u. extensionality k. transitivity (gradient n (bowl_gradient d 1) corners u k).
  - unfold gradient, mean. f_equal. apply sum_ext. intros. now rewrite short_corners_gradient.
  - rewrite bowl_mean_gradient by easy. unfold bowl_gradient. cbn [sum]. now rewrite exp_0, Rmult_1_r.
Qed.

Lemma more_rows_depend d n : (1 <= d)%nat -> (2 <= n)%nat -> depends_on_data n (bowl_gradient d 1) corners.
Proof.
  intros Hd Hn. destruct (bowl_depends_on_data d 1 Hd ltac:(lra)) as (i & j & Hi & Hj & H).
  exists i, j. repeat split; (lia || easy).
Qed.

Theorem rule_example_holds : rule_example.
Proof.
  intros d l n p Hd Hl Hn. pose proof (pos_INR p). set (b := bowl_bottom d 1 n O).
  exists (INR p + 2), (INR p * Rabs 1 * exp (INR d)), 1, (bowl 0 p b origin), (bowl_gradient d 1), (short_corners d).
  exists (fun _ => b * exp 0). unfold rule_run. rewrite mean_bowl by lia.
  split; [apply short_corners_in_cube |]. split.
  { destruct (more_rows_depend d n Hd Hn) as (i & j & Hij). exists i, j. now rewrite !short_corners_gradient. }
  split; [rewrite Rabs_R1; pose proof (exp_pos (INR d)); nra |]. split; [lra |]. split; [apply bowl_convex |]. split.
  - intros u. apply sum_le. intros k _. cbn [sum]. rewrite Rminus_eq_0.
    apply Rmult_le_compat_l; [pose proof (pos_INR (S k)); lra |]. rewrite pow_i by lia. apply pow2_ge_0.
  - intros K T rate pick w start.
    set (estimate := rule_estimate K pick w (bowl_gradient d 1) (short_corners d)).
    exists (fun t => Nat.iter t (fun u k => u k - rate * estimate u k) start).
    split; [reflexivity |]. split; [apply bowl_lipschitz; lra |]. split; [| reflexivity].
    intros t _. now apply bowl_smooth, Rle_refl.
Qed.

(** * Regimes *)

Section Runs.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.

  Let f := bowl 2 1 1.
  Let G := bowl_gradient 2 1.
  Let Lh := INR 1 * Rabs 1 * exp (INR 2).
  Let best := bowl_bottom 2 1 n.
  Let start : point := fun k => best k + 1.

  Lemma start_gap u : objective n f corners start - objective n f corners u <= 1 / 2.
  Proof.
    pose proof (bowl_minimised 2 1 1 n ltac:(lia) u). pose proof (bowl_gap 2 1 1 n start ltac:(lia)) as Hgap.
    replace (height _ _) with (1 / 2) in Hgap by (unfold height, difference, start, best; simpl; field). unfold f. lra.
  Qed.

  Lemma convex_run_at_n : exists m epsilon theta best,
    INR 1 / epsilon = INR n /\ convex_run 2 2 m n 1 2 Lh 1 (1 / 2) epsilon f G corners theta best.
  Proof.
    pose proof (lt_1_INR n Hn). set (m := most_cells 2 2 Lh (convex_tolerance 1 2 1 (1 / 2) (/ INR n))).
    exists m, (/ INR n), (iterate 2 2 m n (/ 2) G corners start), best. split; [simpl; field; lra |].
    split; [lra |]. split; [apply Rinv_0_lt_compat; lra |].
    split; [replace (reduction _ _ _ _) with (INR n) by (unfold reduction; simpl; field; lra); easy |].
    split; [intros i _; apply bowl_convex |]. split; [apply start_gap |]. repeat (split; [apply le_n |]).
    apply bowl_run; [lia | lra | simpl; lra | lra | apply Rle_refl |].
    apply most_cells_suffice_holds, convex_tolerance_pos; [easy | lra].
  Qed.

  Lemma nonconvex_run_at_n : exists m epsilon theta,
    INR 1 / epsilon ^ 2 = INR n /\ nonconvex_run 2 2 m n 1 2 Lh (1 / 2) epsilon f G corners theta.
  Proof.
    pose proof (lt_1_INR n Hn). set (epsilon := sqrt (/ INR n)). pose proof (Rinv_0_lt_compat (INR n) ltac:(lra)).
    assert (0 < epsilon) by now apply sqrt_lt_R0. set (m := most_cells 2 2 Lh (nonconvex_tolerance 1 epsilon)).
    exists m, epsilon, (iterate 2 2 m n (/ (4 * 2)) G corners start).
    split; [unfold epsilon; rewrite pow2_sqrt by lra; simpl; field; lra |].
    repeat (split; [easy |]). split; [apply start_gap |]. repeat (split; [apply le_n |]).
    apply bowl_run; [lia | lra | simpl; lra | lra | apply Rle_refl |].
    now apply most_cells_suffice_holds, nonconvex_tolerance_pos.
  Qed.
End Runs.

Lemma paper_limit_grows gamma a : 0 < gamma -> eventually (fun n => a <= Rpower (ln (INR n)) gamma / sqrt (ln 2)).
Proof.
  intros Hgamma. pose proof ln_lt_2. pose proof (sqrt_lt_R0 (ln 2) ltac:(lra)). set (b := a * sqrt (ln 2) / gamma).
  apply (given (log_large (exp b))), always. intros n Hn. pose proof (exp_pos b).
  apply ln_le_iff in Hn; try lra. rewrite ln_exp in Hn.
  replace a with (gamma * b / sqrt (ln 2)) by (unfold b; field; lra).
  apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat |]. eapply Rle_trans; [| apply exp_ineq1_le]. nra.
Qed.

Theorem regime_example_holds : regime_example.
Proof.
  intros gamma Hgamma. exists 2, (INR 1 * Rabs 1 * exp (INR 2)), 1, 1. split; [lra |].
  apply (given (at_least 2)), (given (log_large (INR 2))), (given (paper_limit_grows gamma (INR 2) Hgamma)), always.
  intros n Hlimit Hlog Hn. exists 2%nat, 2%nat, 1%nat, (1 / 2), (bowl 2 1 1), (bowl_gradient 2 1), corners.
  split; [repeat split; (lia || lra) |]. split; [simpl; lra |]. split; [apply more_rows_depend; lia |].
  split; [now apply convex_run_at_n | now apply nonconvex_run_at_n].
Qed.

(** The square root of log n, rounded up. *)
Theorem dimension_example_holds : dimension_example.
Proof.
  set (d := fun n => ceiling (sqrt (ln (INR n)))). exists d. assert (Hsub : sublogarithmic d).
  { intros kappa Hkappa. apply (given (log_large ((1 + 2 / kappa) ^ 2))), always. intros n Hn.
    pose proof (Rdiv_lt_0_compat 2 kappa ltac:(lra) Hkappa). pose proof (sqrt_pos (ln (INR n))) as Hv.
    pose proof (ceiling_near _ Hv). pose proof (pow2_sqrt (ln (INR n)) ltac:(nra)) as Hsquare. unfold d.
    set (v := sqrt _) in *. rewrite <- Hsquare in *. apply pow_le_inv in Hn; [| lia | easy].
    assert (kappa * (2 / kappa) = 2) by (field; lra). assert (2 <= kappa * v) by nra. nra. }
  split; [easy |]. intros gamma Hgamma.
  apply (given (log_large 1)), (given (Hsub 1 Rlt_0_1)).
  apply (given (paper_limit_small gamma (/ 2) Hgamma ltac:(lra))), always.
  intros n Hlimit Hsmall Hlog. pose proof (sqrt_lt_R0 (ln (INR n)) ltac:(lra)).
  pose proof (ceiling_above (sqrt (ln (INR n))) : _ <= INR (d n)). repeat split; [apply (INR_lt 0); simpl | ..]; lra.
Qed.
