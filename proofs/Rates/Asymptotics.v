(** What holds for every large [n]: constants and logarithms are below any power, and a root of a power is a power. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import MethodStatements RateStatements Roots Examples Counting.
Open Scope R_scope.

(** * [eventually] *)

Lemma always (Q : nat -> Prop) : (forall n, Q n) -> eventually Q.
Proof. now exists O. Qed.

Lemma given {Q Q' : nat -> Prop} : eventually Q -> eventually (fun n => Q n -> Q' n) -> eventually Q'.
Proof. intros [a Ha] [b Hb]. exists (a + b)%nat. intros n Hn. apply Hb, Ha; lia. Qed.

Lemma log_large B : eventually (fun n => B <= ln (INR n)).
Proof.
  exists (ceiling (exp B)). intros n Hn%ceiling_le. pose proof (exp_pos B). rewrite <- (ln_exp B). apply ln_le_iff; lra.
Qed.

Lemma at_least a : eventually (fun n => (a <= n)%nat).
Proof. now exists a. Qed.

(** * Powers of [n] *)

Lemma square_le_exp x : 0 <= x -> (1 + x) ^ 2 <= exp (2 * x).
Proof.
  intros Hx. change 2 with (INR 2) at 1. rewrite <- exp_pow. apply pow_incr. split; [lra | apply exp_ineq1_le].
Qed.

Lemma constant_le_power a eta : 0 < eta -> eventually (fun n => a <= Rpower (INR n) eta).
Proof.
  intros Heta. apply (given (log_large (a / eta))), always. intros n Hn.
  eapply Rle_trans; [| apply exp_ineq1_le]. assert (eta * (a / eta) = a) by (field; lra). nra.
Qed.

Lemma log_le_power a eta : 0 < eta -> eventually (fun n => 1 + a * ln (INR n) <= Rpower (INR n) eta).
Proof.
  intros Heta. apply (given (log_large 0)), (given (log_large (4 * a / eta ^ 2))), always. intros n Hlarge Hlog.
  unfold Rpower. set (y := ln (INR n)) in *. replace (eta * y) with (2 * (eta * y / 2)) by field.
  eapply Rle_trans; [| apply square_le_exp; nra]. assert (eta ^ 2 * (4 * a / eta ^ 2) = 4 * a) by (field; lra).
  assert (4 * a <= eta ^ 2 * y) by nra. nra.
Qed.

Lemma absorb a C beta eta : 0 <= a -> 0 < eta ->
  eventually (fun n => forall x, x <= C * Rpower (INR n) beta -> a * x <= Rpower (INR n) (beta + eta)).
Proof.
  intros Ha Heta. apply (given (constant_le_power (a * C) eta Heta)), always. intros n Hn x Hx.
  rewrite Rpower_plus. assert (0 < Rpower (INR n) beta) by apply exp_pos. nra.
Qed.

Lemma power_ge_1 x a : 0 <= ln x -> 0 <= a -> 1 <= Rpower x a.
Proof. intros Hx Ha. eapply Rle_trans; [| apply exp_ineq1_le]. nra. Qed.

Lemma power_product x a b c u v : 0 <= u <= Rpower x a -> 0 <= v <= Rpower x b -> c = a + b -> u * v <= Rpower x c.
Proof. intros Hu Hv ->. rewrite Rpower_plus. now apply Rmult_le_compat. Qed.

(** Where the exponent d / 2l comes from. *)
Lemma root_of_power x d l beta eta size : 0 <= ln x -> (1 <= d <= l)%nat -> 0 <= beta -> 0 <= eta ->
  size ^ 2 <= Rpower x (beta + eta) ->
  exists z, 1 <= z /\ root l size <= z /\ z ^ d <= Rpower x (INR d / (2 * INR l) * beta + eta).
Proof.
  intros Hx Hd Hbeta Heta Hsize. pose proof (lt_0_INR l ltac:(lia)). pose proof (le_INR d l ltac:(lia)).
  set (z := Rpower x ((beta + eta) / (2 * INR l))).
  assert (1 <= z) by (apply power_ge_1, Rle_mult_inv_pos; lra). exists z. repeat split; [easy | |].
  - apply root_le; [lia | lra |]. apply (pow_le_inv 2); [lia | apply pow_le; lra |].
    apply Rle_trans with (1 := Hsize). unfold z, Rpower. rewrite !exp_pow. right. f_equal. simpl. field. lra.
  - unfold z, Rpower. rewrite exp_pow, <- Rmult_assoc. apply exp_le, Rmult_le_compat_r; [easy |].
    apply Rmult_le_reg_r with (2 * INR l); [lra |]. field_simplify; nra.
Qed.

(** * The paper's limit on the dimension is o(sqrt (log n)) *)

Lemma paper_limit_small gamma kappa : gamma < 1 / 2 -> 0 < kappa ->
  eventually (fun n => Rpower (ln (INR n)) gamma / sqrt (ln 2) <= kappa * sqrt (ln (INR n))).
Proof.
  intros Hgamma Hkappa. pose proof ln_lt_2. pose proof (sqrt_lt_R0 (ln 2) ltac:(lra)).
  set (a := / (kappa * sqrt (ln 2))). apply (given (log_large (exp (a / (/ 2 - gamma))))), always. intros n Hn.
  set (y := ln (INR n)) in *. pose proof (exp_pos (a / (/ 2 - gamma))).
  assert (Hgap : a <= Rpower y (/ 2 - gamma)).
  { apply ln_le_iff in Hn; try lra. rewrite ln_exp in Hn. eapply Rle_trans; [| apply exp_ineq1_le].
    assert ((/ 2 - gamma) * (a / (/ 2 - gamma)) = a) by (field; lra). nra. }
  rewrite <- (Rpower_sqrt y) by lra. replace (/ 2) with (gamma + (/ 2 - gamma)) by ring. rewrite Rpower_plus.
  replace (_ / sqrt (ln 2)) with (kappa * (Rpower y gamma * a)) by (unfold a; field; lra).
  apply Rmult_le_compat_l, Rmult_le_compat_l; [lra | left; apply exp_pos | easy].
Qed.
