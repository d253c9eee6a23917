(** The repaired call counts of Theorems 7 and 9. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Vectors Roots Cells Convergence.
Open Scope R_scope.

Lemma calls_le d l m T Lh delta iterations cells :
  (1 <= l)%nat -> (m <= most_cells d l Lh delta)%nat -> INR T <= iterations -> root l (Lh / delta) <= cells ->
  calls d m T <= iterations * (INR l + 1 + 2 ^ d * cells) ^ d.
Proof.
  intros Hl Hm HT Hcells. pose proof (pos_INR m).
  apply Rmult_le_compat; [apply pos_INR | apply pow_le; lra | easy | apply pow_incr].
  apply le_INR in Hm. pose proof (most_cells_le d l Lh delta Hl). assert (0 < 2 ^ d) by (apply pow_lt; lra). nra.
Qed.

(** * With strong convexity *)

Lemma contraction_pos L mu : 0 < mu < L -> 0 < contraction L mu.
Proof. intros H. unfold contraction. assert (mu / L * L = mu) by (field; lra). nra. Qed.

Lemma log_rate_ge L mu : 0 < mu < L -> 0 < mu / L <= ln (/ contraction L mu).
Proof.
  intros H. split; [apply Rdiv_lt_0_compat; lra |]. pose proof (contraction_pos L mu H) as Hrho.
  pose proof (exp_ineq1_le (ln (contraction L mu))) as Hexp. rewrite exp_ln in Hexp by easy.
  rewrite ln_Rinv by easy. unfold contraction in Hexp at 2. lra.
Qed.

Section Budget.
  Variables (p : nat) (L mu D epsilon : R).
  Hypotheses (Hmu : 0 < mu < L) (Hreduction : 1 < reduction p mu D epsilon).

  Let rho := contraction L mu.
  Let ratio := reduction p mu D epsilon.
  Let T := convex_iterations p L mu D epsilon.

  Lemma convex_iterations_le t : (T <= t)%nat <-> rho ^ t * ratio <= 1.
  Proof.
    pose proof (contraction_pos L mu Hmu) as Hrho. pose proof (log_rate_ge L mu Hmu) as Hrate.
    pose proof (pow_lt _ t Hrho). unfold T, convex_iterations. fold rho ratio in Hrho, Hrate, H, Hreduction |- *.
    rewrite ceiling_le, <- (ln_le_iff _ 1), ln_mult, ln_pow, ln_1 by nra. rewrite ln_Rinv in * by easy.
    assert (ln ratio / - ln rho * - ln rho = ln ratio) by (field; lra).
    set (quotient := ln ratio / - ln rho) in *. split; nra.
  Qed.

  Lemma convex_iterations_bound : INR T <= 1 + L / mu * ln ratio.
  Proof.
    pose proof (log_rate_ge L mu Hmu) as Hrate. fold rho ratio in Hrate, Hreduction.
    assert (0 <= ln ratio) by (rewrite <- ln_1; apply ln_le_iff; lra).
    assert (INR T < ln ratio / ln (/ rho) + 1) by (apply ceiling_near, Rle_mult_inv_pos; lra).
    assert (/ ln (/ rho) <= / (mu / L)) by (apply Rinv_le_contravar; lra).
    replace (L / mu) with (/ (mu / L)) by (field; lra). nra.
  Qed.

  Lemma convex_tolerance_pos : 0 < convex_tolerance p L mu D epsilon.
  Proof. now apply sqrt_lt_R0, pow_lt, contraction_pos. Qed.

  Lemma convex_tolerance_squared : convex_tolerance p L mu D epsilon ^ 2 = rho ^ T.
  Proof. apply pow2_sqrt. left. now apply pow_lt, contraction_pos. Qed.

  (** One iteration fewer would not do. *)
  Lemma convex_tolerance_large : 1 <= convex_tolerance p L mu D epsilon ^ 2 * (ratio / rho).
  Proof.
    rewrite convex_tolerance_squared. pose proof (contraction_pos L mu Hmu) as Hrho. fold rho ratio in Hrho, Hreduction.
    pose proof (convex_iterations_le (pred T)) as H. destruct T as [| t]; simpl in *.
    - assert (1 * ratio <= 1) by now apply H. lra.
    - replace (rho * rho ^ t * (ratio / rho)) with (rho ^ t * ratio) by (field; lra).
      left. apply Rnot_le_lt. rewrite <- H. lia.
  Qed.
End Budget.

Theorem convex_iterations_least_holds : convex_iterations_least.
Proof.
  intros p L mu D epsilon T Hmu Hepsilon Hreduction. rewrite convex_iterations_le by easy.
  replace (D + INR p / (2 * mu)) with (reduction p mu D epsilon * epsilon) by (unfold reduction; field; lra).
  rewrite <- Rmult_assoc. set (share := _ ^ T * _). split; nra.
Qed.

Lemma root_of_quotient l x delta y :
  (1 <= l)%nat -> 0 < delta -> 1 <= delta ^ 2 * y -> root l (x / delta) <= root l x * root (2 * l) y.
Proof.
  intros Hl Hdelta Hy. apply root_le; [easy | apply Rmult_le_pos; apply root_nonneg |].
  rewrite Rpow_mult_distr, root_pow by easy. pose proof (Rinv_0_lt_compat _ Hdelta).
  assert (/ delta <= root (2 * l) y ^ l); [| pose proof (Rmax_l 0 x); pose proof (Rmax_r 0 x); nra].
  apply (pow_le_inv 2); [lia | apply pow_le, root_nonneg |].
  rewrite <- pow_mult, Nat.mul_comm, root_pow by lia. apply Rle_trans with y; [| apply Rmax_r].
  apply Rmult_le_reg_l with (delta ^ 2); [nra |]. now replace (delta ^ 2 * (/ delta) ^ 2) with 1 by (field; lra).
Qed.

Theorem convex_complexity_repaired_holds : convex_complexity_repaired.
Proof.
  intros d l m n p L Lh mu D epsilon f G rows theta best T
    (Hmu & Hepsilon & Hreduction & Hconvex & HD & Hl & Hm & Hrun). split.
  - apply convex_accuracy_holds with (1 := Hrun) (3 := Hconvex) (4 := HD); [lra | |].
    + now apply convex_iterations_least_holds.
    + right. now apply convex_tolerance_squared.
  - unfold convex_count. rewrite (Rmult_assoc (2 ^ d)).
    apply calls_le with (2 := Hm); [lia | now apply convex_iterations_bound |].
    apply root_of_quotient; [lia | now apply convex_tolerance_pos | now apply convex_tolerance_large].
Qed.

(** * Without convexity *)

Lemma nonconvex_tolerance_pos p epsilon : (1 <= p)%nat -> 0 < epsilon -> 0 < nonconvex_tolerance p epsilon.
Proof. intros Hp He. apply Rdiv_lt_0_compat; [easy |]. pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)). lra. Qed.

Section Nonconvex.
  Variables (d l m n p : nat) (L Lh D epsilon : R).
  Variables (f : point -> point -> R) (G : point -> point -> point) (rows theta : nat -> point).
  Hypothesis Hsetting : nonconvex_run d l m n p L Lh D epsilon f G rows theta.

  Let T := nonconvex_iterations L D epsilon.
  Let g t := estimate d l m n G rows (theta t).
  Let exact t := gradient n G rows (theta t).
  Let error t := difference (g t) (exact t).

  (** The tolerance alone gives epsilon / 2, too much for what follows. The margin in Lemma 6 gives the rest. *)
  Lemma nonconvex_error t : (t < T)%nat -> norm p (error t) <= epsilon / 3.
  Proof.
    intros Ht. destruct Hsetting as (Hp & Hepsilon & _ & _ & _ & Hn & Hm & _ & _ & Hfine & Hrows & Hsmooth & _).
    pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)). pose proof (nonconvex_tolerance_pos p epsilon Hp Hepsilon).
    apply Rle_trans with (sqrt (INR p) * (nonconvex_tolerance p epsilon / 2)).
    - unfold error, g, exact.
      apply norm_le_entries, estimate_error_of with Lh; [| easy | apply Hrows | intros k; now apply Hsmooth].
      intros h x Hh Hx. set (delta := nonconvex_tolerance p epsilon) in *.
      eapply Rle_trans; [now apply (proj1 (gradient_error_margin_holds d l m Lh delta h x Hh Hx)) |].
      apply Rmult_le_compat_l, Rinv_le_contravar; try lra. rewrite <- (pow_1 2) at 1. apply Rle_pow; [lra | lia].
    - replace (sqrt (INR p) * _) with (epsilon / 4) by (unfold nonconvex_tolerance; field; lra). lra.
  Qed.

  (** Some step gains at most D / T, that is epsilon^2 / 64 L, and a longer estimate would gain more. *)
  Lemma some_estimate_is_short : (1 <= T)%nat -> exists t, (t < T)%nat /\ norm p (g t) <= 2 / 3 * epsilon.
  Proof.
    intros HT. destruct Hsetting as (_ & Hepsilon & HD & _ & _ & Hrun). destruct (run_rate Hrun) as (HL & _).
    destruct (some_step_gains_little (fun t => objective n f rows (theta t)) T HT) as (t & Ht & Hgain).
    exists t. split; [easy |]. apply norm_le; [lra |]. set (gain := _ - objective n f rows (theta (S t))) in Hgain.
    assert (Hlittle : 64 * L * gain <= epsilon ^ 2).
    { assert (Henough : 64 * L * D / epsilon ^ 2 <= INR T) by apply ceiling_above.
      apply (Rmult_le_compat_r (epsilon ^ 2)) in Henough; [| nra].
      replace (_ / _ * _) with (64 * L * D) in Henough by (field; lra).
      apply Rmult_le_reg_l with (INR T); [now apply lt_0_INR |]. specialize (HD (theta T)). nra. }
    assert (Hstep : squared p (exact t) + 3 / 4 * squared p (g t) - squared p (error t) <= 8 * L * gain).
    { pose proof (run_step Hrun t Ht) as H. cbv zeta in H. fold (g t) (exact t) (error t) in H.
      replace (1 - L * / (4 * L)) with (3 / 4) in H by (field; lra).
      apply Rmult_le_reg_l with (/ (4 * L) / 2); [pose proof (run_rate Hrun); lra |].
      replace (_ * (8 * L * gain)) with gain by (field; lra). unfold gain. lra. }
    pose proof (squared_nonneg p (exact t)). pose proof (nonconvex_error t Ht). pose proof (norm_nonneg p (error t)).
    rewrite <- (norm_squared p (error t)) in Hstep. nra.
  Qed.

  Lemma flattest_is_stationary t : (t < T)%nat -> (forall s, (s < T)%nat -> norm p (g t) <= norm p (g s)) ->
    norm p (exact t) <= epsilon.
  Proof.
    intros Ht Hleast. destruct some_estimate_is_short as (s & Hs & Hshort); [lia |].
    specialize (Hleast s Hs). pose proof (nonconvex_error t Ht) as Herror.
    unfold error in Herror. rewrite norm_difference in Herror.
    apply Rle_trans with (norm p (g t) + 1 * norm p (difference (exact t) (g t))); [| lra].
    apply norm_triangle; [intros; unfold difference; ring | lra].
  Qed.

  Lemma nonconvex_calls : calls d m T <= nonconvex_count d l p L Lh D epsilon.
  Proof.
    destruct Hsetting as (Hp & Hepsilon & HD & Hl & Hm & Hrun). destruct (run_rate Hrun) as (HL & _).
    apply calls_le with (2 := Hm); [lia | |].
    - rewrite Rplus_comm. left. specialize (HD (theta O)). apply ceiling_near, Rle_mult_inv_pos; nra.
    - right. f_equal. pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)). unfold nonconvex_tolerance. field. lra.
  Qed.
End Nonconvex.

Theorem nonconvex_complexity_repaired_holds : nonconvex_complexity_repaired.
Proof.
  intros d l m n p L Lh D epsilon f G rows theta T slope H.
  split; [now apply flattest_is_stationary with Lh f | now apply nonconvex_calls with (1 := H)].
Qed.
