(** The calls as a power of [n]. Each count is the iterations, times an overhead in [d] and [l], times a root of the
    accuracy. The overhead is below any power of [n]: on the grid for d = o(sqrt (log n)), and by moments for
    d = o(log n). *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements RateStatements.
From PPIGD Require Import Sums Roots Vectors Descent Cells Convergence Counts Examples Counting RuleDescent Asymptotics.
Open Scope R_scope.

Theorem gap_at_start_holds : gap_at_start.
Proof.
  intros p L c F G start best HL Hbelow%descent_lemma Hbest Hnear u; [| lra].
  pose proof (Hbelow start best) as Hstart. unfold dot in Hstart. specialize (Hbest u) as Hu.
  rewrite sum_zero in Hstart by (intros k Hk; rewrite (gradient_at_minimiser p L F G Hbelow best k); auto; ring). nra.
Qed.

(** * The overheads *)

(** With v = sqrt (log n), the base is at most exp (B v), and [d] is at most eta v / B. *)
Lemma grid_overhead gamma C eta : gamma < 1 / 2 -> 0 < C -> 0 < eta ->
  eventually (fun n => forall d l, paper_sizes gamma C n d l -> (INR l + 1 + 2 ^ d) ^ d <= Rpower (INR n) eta).
Proof.
  intros Hgamma HC Heta. set (B := 2 * (C + 1) + 1). assert (HB : 0 < B) by (unfold B; lra).
  apply (given (log_large 1)), (given (paper_limit_small gamma 1 Hgamma Rlt_0_1)).
  apply (given (paper_limit_small gamma (eta / B) Hgamma (Rdiv_lt_0_compat _ _ Heta HB))), always.
  intros n Hsmall Hbelow Hlog d l (_ & Hd & Hl). unfold Rpower at 1.
  pose proof (sqrt_sqrt (ln (INR n)) ltac:(lra)) as Hsquare. pose proof (sqrt_pos (ln (INR n))).
  set (v := sqrt (ln (INR n))) in *. assert (1 <= v) by nra. pose proof (pos_INR l).
  pose proof (pow_R1_Rle 2 d ltac:(lra)).
  assert (Hpatch : INR l + 2 <= exp (2 * ((C + 1) * v))).
  { eapply Rle_trans; [| apply square_le_exp; nra]. rewrite <- Hsquare in Hl.
    assert (0 <= C * C * (v * v)) by (apply Rmult_le_pos; nra). nra. }
  assert (Hcells : 2 ^ d <= exp v).
  { apply Rle_trans with (exp 1 ^ d); [apply pow_incr; pose proof (exp_ineq1_le 1); lra |].
    rewrite exp_pow. apply exp_le. lra. }
  apply Rle_trans with (exp (B * v) ^ d).
  - apply pow_incr. replace (B * v) with (2 * ((C + 1) * v) + v) by (unfold B; ring). rewrite exp_plus. nra.
  - rewrite exp_pow. apply exp_le.
    replace (eta * ln (INR n)) with (eta / B * v * (B * v)) by (rewrite <- Hsquare; field; lra).
    apply Rmult_le_compat_r; nra.
Qed.

(** For any M >= 1, the base is at most 7.5 M exp (l / d M). A large M makes [l] harmless, and then [d] is. *)
Lemma rule_overhead d C eta : sublogarithmic d -> 0 < C -> 0 < eta ->
  eventually (fun n => forall l, (1 <= d n <= l)%nat -> INR l <= C * ln (INR n) ->
    (3 * (1 + INR l / INR (d n)) * (1 + 3 / 2 * (INR (d n) / INR l))) ^ d n <= Rpower (INR n) eta).
Proof.
  intros Hd HC Heta. set (M := 1 + 2 * C / eta). assert (HM : M * eta = eta + 2 * C) by (unfold M; field; lra).
  assert (1 <= M) by nra.
  apply (given (log_large 0)), (given (Hd (eta / (15 * M)) ltac:(apply Rdiv_lt_0_compat; lra))), always.
  intros n Hsmall Hlog l Hdl Hl. pose proof (lt_0_INR (d n) ltac:(lia)). pose proof (le_INR (d n) l ltac:(lia)).
  set (u := INR l / INR (d n)). assert (0 < u) by (apply Rdiv_lt_0_compat; lra).
  assert (0 < INR (d n) / INR l <= 1) by (assert (INR (d n) / INR l * INR l = INR (d n)) by (field; lra); nra).
  apply Rle_trans with ((exp (15 / 2 * M) * exp (u / M)) ^ d n).
  - apply pow_incr. split; [nra |]. apply Rle_trans with (15 / 2 * M * (1 + u / M)).
    + replace (15 / 2 * M * _) with (15 / 2 * (M + u)) by (field; lra). nra.
    + pose proof (exp_ineq1_le (15 / 2 * M)). pose proof (Rdiv_lt_0_compat u M).
      apply Rmult_le_compat; auto using exp_ineq1_le; lra.
  - rewrite <- exp_plus, exp_pow. apply exp_le.
    replace (INR (d n) * _) with (15 * M * INR (d n) / 2 + INR l / M) by (unfold u; field; lra).
    assert (15 * M * INR (d n) <= eta * ln (INR n)).
    { replace eta with (15 * M * (eta / (15 * M))) at 1 by (field; lra). nra. }
    assert (INR l / M <= eta * ln (INR n) / 2); [| lra].
    apply Rmult_le_reg_r with M; [lra |]. replace (INR l / M * M) with (INR l) by (field; lra). nra.
Qed.

(** * The calls of one iteration *)

Lemma grid_points_growth gamma C beta eta : gamma < 1 / 2 -> 0 < C -> 0 <= beta -> 0 < eta ->
  eventually (fun n => forall d l m Lh delta, paper_sizes gamma C n d l -> (m <= most_cells d l Lh delta)%nat ->
    (Lh / delta) ^ 2 <= Rpower (INR n) (beta + eta) ->
    0 <= (INR m + 1) ^ d <= Rpower (INR n) (INR d / (2 * INR l) * beta + 2 * eta)).
Proof.
  intros Hgamma HC Hbeta Heta. apply (given (log_large 0)), (given (grid_overhead gamma C eta Hgamma HC Heta)), always.
  intros n Hoverhead Hlog d l m Lh delta Hsizes Hm%le_INR Hsize. pose proof (proj1 Hsizes) as Hd.
  destruct (root_of_power _ d l beta eta _ Hlog Hd Hbeta ltac:(lra) Hsize) as (z & Hz & Hroot & Hpower).
  pose proof (most_cells_le d l Lh delta ltac:(lia)). pose proof (pos_INR m). pose proof (pos_INR l).
  pose proof (pow_lt 2 d ltac:(lra)). split; [apply pow_le; lra |].
  apply Rle_trans with (((INR l + 1 + 2 ^ d) * z) ^ d); [apply pow_incr; nra |]. rewrite Rpow_mult_distr.
  eapply power_product; [split; [apply pow_le; lra | eauto] .. | ring].
Qed.

Lemma rule_points_growth d C beta eta : sublogarithmic d -> 0 < C -> 0 <= beta -> 0 < eta ->
  eventually (fun n => forall l Lh delta, (1 <= d n <= l)%nat -> INR l <= C * ln (INR n) ->
    (2 * Lh / delta) ^ 2 <= Rpower (INR n) (beta + eta) ->
    moment_points (d n) l Lh delta <= Rpower (INR n) (INR (d n) / (2 * INR l) * beta + 2 * eta)).
Proof.
  intros Hsub HC Hbeta Heta. apply (given (log_large 0)), (given (rule_overhead d C eta Hsub HC Heta)), always.
  intros n Hoverhead Hlog l Lh delta Hd Hl Hsize.
  destruct (root_of_power _ (d n) l beta eta _ Hlog Hd Hbeta ltac:(lra) Hsize) as (z & Hz & Hroot & Hpower).
  apply Rle_trans with (1 := moment_points_le _ _ _ _ z Hd Hz Hroot).
  assert (0 < INR l / INR (d n) /\ 0 < INR (d n) / INR l) by (split; apply Rdiv_lt_0_compat; apply lt_0_INR; lia).
  eapply power_product; [split; [apply pow_le; nra | eauto] .. | ring].
Qed.

(** * The iterations and the tolerance *)

Lemma convex_budget L Lh mu C beta eta : 0 < mu < L -> 0 < C -> 0 < eta ->
  eventually (fun n => forall p D epsilon, 0 < epsilon -> 1 < reduction p mu D epsilon ->
    D <= C * INR p -> INR p / epsilon <= C * Rpower (INR n) beta ->
    1 + L / mu * ln (reduction p mu D epsilon) <= Rpower (INR n) eta /\
    (Lh / convex_tolerance p L mu D epsilon) ^ 2 <= Rpower (INR n) (beta + eta)).
Proof.
  intros Hmu HC Heta. set (a := C + / (2 * mu)). pose proof (contraction_pos L mu Hmu) as Hrho.
  assert (Ha : 0 <= a) by (pose proof (Rinv_0_lt_compat (2 * mu)); unfold a; lra).
  assert (Hb : 0 <= Lh ^ 2 / contraction L mu) by (apply Rle_mult_inv_pos; nra).
  apply (given (absorb a C beta eta Ha Heta)), (given (absorb _ C beta eta (Rmult_le_pos _ _ Hb Ha) Heta)).
  apply (given (log_le_power (L / mu * (beta + eta)) eta Heta)), always.
  intros n Hlog Hsize Hgrowth p D epsilon Hepsilon Hratio HD Hp. specialize (Hsize _ Hp). specialize (Hgrowth _ Hp).
  assert (Hbound : reduction p mu D epsilon <= a * (INR p / epsilon)).
  { pose proof (Rinv_0_lt_compat _ Hepsilon). unfold reduction, a, Rdiv. nra. }
  split.
  - assert (ln (reduction p mu D epsilon) <= (beta + eta) * ln (INR n)) by (rewrite <- ln_Rpower; apply ln_le_iff; lra).
    pose proof (Rdiv_lt_0_compat L mu ltac:(lra) ltac:(lra)). nra.
  - pose proof (convex_tolerance_large p L mu D epsilon Hmu Hratio) as Hlarge.
    pose proof (convex_tolerance_pos p L mu D epsilon Hmu). set (delta := convex_tolerance _ _ _ _ _) in *.
    apply (Rmult_le_compat_l ((Lh / delta) ^ 2)) in Hlarge; [| apply pow2_ge_0].
    replace (_ * (delta ^ 2 * _)) with (Lh ^ 2 / contraction L mu * reduction p mu D epsilon) in Hlarge by (field; lra).
    apply (Rmult_le_compat_l _ _ _ Hb) in Hbound. lra.
Qed.

Lemma nonconvex_budget L Lh C beta eta : 0 < L -> 0 < C -> 0 <= beta -> 0 < eta ->
  eventually (fun n => forall p D epsilon, (1 <= p)%nat -> 0 < epsilon ->
    D <= C * INR p -> INR p / epsilon ^ 2 <= C * Rpower (INR n) beta ->
    1 + 64 * L * D / epsilon ^ 2 <= Rpower (INR n) (beta + eta) /\
    (Lh / nonconvex_tolerance p epsilon) ^ 2 <= Rpower (INR n) (beta + eta)).
Proof.
  intros HL HC Hbeta Heta. apply (given (log_large 0)), (given (absorb 1 (1 + 64 * L * C * C) beta eta Rle_0_1 Heta)).
  apply (given (absorb (4 * Lh ^ 2) C beta eta ltac:(nra) Heta)), always.
  intros n Hsize Hcount Hlog p D epsilon Hp Hepsilon HD Hgrowth. split.
  - rewrite <- (Rmult_1_l (1 + _)). apply Hcount. pose proof (power_ge_1 _ _ Hlog Hbeta).
    assert (D / epsilon ^ 2 <= C * (C * Rpower (INR n) beta)); [| nra].
    pose proof (Rinv_0_lt_compat (epsilon ^ 2) ltac:(nra)). apply Rle_trans with (C * (INR p / epsilon ^ 2)); nra.
  - eapply Rle_trans; [right | exact (Hsize _ Hgrowth)]. pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)).
    rewrite <- (pow2_sqrt (INR p)) by apply pos_INR. unfold nonconvex_tolerance. field. lra.
Qed.

(** * The regimes. The iterations, the overhead and the constants take a third of eta each. *)

Theorem convex_regime_holds : convex_regime.
Proof.
  intros L Lh mu C gamma beta eta Hmu HC Hgamma Hbeta Heta. assert (Hthird : 0 < eta / 3) by lra.
  apply (given (convex_budget L Lh mu C beta _ Hmu HC Hthird)).
  apply (given (grid_points_growth gamma C beta _ Hgamma HC Hbeta Hthird)), always.
  intros n Hpoints Hbudget d l m p D epsilon f G rows theta best T Hsizes HD Hp Hrun.
  split; [apply (convex_complexity_repaired_holds _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ Hrun) |].
  destruct Hrun as (_ & Hepsilon & Hratio & _ & _ & _ & Hm & _). destruct (Hbudget p D epsilon) as [HT Hsize]; auto.
  apply power_product with (a := eta / 3) (2 := Hpoints _ _ _ _ _ Hsizes Hm Hsize); [| lra].
  split; [apply pos_INR |]. now apply Rle_trans with (2 := HT), convex_iterations_bound.
Qed.

Theorem nonconvex_regime_holds : nonconvex_regime.
Proof.
  intros L Lh C gamma beta eta HL HC Hgamma Hbeta Heta. assert (Hthird : 0 < eta / 3) by lra.
  apply (given (nonconvex_budget L Lh C beta _ HL HC Hbeta Hthird)).
  apply (given (grid_points_growth gamma C beta _ Hgamma HC Hbeta Hthird)), always.
  intros n Hpoints Hbudget d l m p D epsilon f G rows theta T slope Hsizes HD Hgrowth Hrun.
  split; [apply (nonconvex_complexity_repaired_holds _ _ _ _ _ _ _ _ _ _ _ _ _ Hrun) |].
  destruct Hrun as (Hp & Hepsilon & Hfall & _ & Hm & _). destruct (Hbudget p D epsilon) as [HT Hsize]; auto.
  apply power_product with (a := beta + eta / 3) (2 := Hpoints _ _ _ _ _ Hsizes Hm Hsize); [| lra].
  split; [apply pos_INR |]. apply Rle_trans with (2 := HT). rewrite Rplus_comm. left.
  specialize (Hfall (theta O)). apply ceiling_near, Rle_mult_inv_pos; nra.
Qed.

Theorem moment_regime_holds : moment_regime.
Proof.
  intros d L Lh mu C beta eta Hsub HLh Hmu HC Hbeta Heta. assert (Hthird : 0 < eta / 3) by lra.
  apply (given (at_least 1)), (given (convex_budget L (2 * Lh) mu C beta _ Hmu HC Hthird)).
  apply (given (rule_points_growth d C beta _ Hsub HC Hbeta Hthird)), always.
  intros n Hpoints Hbudget Hn l p D epsilon rows Hd Hl Hrows Hepsilon Hratio HD Hp.
  destruct (Hbudget p D epsilon) as [HT Hsize]; auto.
  replace (_ * beta + eta) with (eta / 3 + (INR (d n) / (2 * INR l) * beta + 2 * (eta / 3))) by lra.
  rewrite Rpower_plus. apply convex_rule_calls; auto.
Qed.

Theorem nonconvex_moment_regime_holds : nonconvex_moment_regime.
Proof.
  intros d L Lh C beta eta Hsub HLh HL HC Hbeta Heta. assert (Hthird : 0 < eta / 3) by lra.
  apply (given (at_least 1)), (given (nonconvex_budget L (4 * Lh) C beta _ HL HC Hbeta Hthird)).
  apply (given (rule_points_growth d C beta _ Hsub HC Hbeta Hthird)), always.
  intros n Hpoints Hbudget Hn l p D epsilon rows Hd Hl Hrows Hp Hepsilon [Hpositive HD] Hgrowth.
  destruct (Hbudget p D epsilon) as [HT Hsize]; auto. pose proof (nonconvex_tolerance_pos p epsilon Hp Hepsilon).
  replace (_ * beta + eta) with (beta + eta / 3 + (INR (d n) / (2 * INR l) * beta + 2 * (eta / 3))) by lra.
  rewrite Rpower_plus. apply nonconvex_rule_calls; auto. apply Hpoints; auto.
  apply Rle_trans with (2 := Hsize). right. field. lra.
Qed.
