(** The error and Lebesgue constants in closed form, at every degree: each outgrows the recurrence. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements UnivariateStatements Sums Recurrence.
Open Scope R_scope.

(** * Bounding the recurrence *)

(** The least degree for [q] derivatives is [q - 1], or 1 when [q] is 0 or 1. *)
Lemma error_constant_induction q (C : nat -> R) :
  (q = 0%nat -> 2 <= C 1%nat) -> (q = 1%nat -> 1 / 2 <= C 1%nat) ->
  (forall N, (1 <= N)%nat -> q = S N -> 1 / (4 * INR (S N)) <= C N) ->
  (forall N, (1 <= N)%nat -> (q <= S N)%nat -> C N + 2 ^ (S N - q) / (4 * INR (S N)) <= C (S N)) ->
  forall N, (1 <= N)%nat -> (q <= S N)%nat -> error_constant N q (C N).
Proof.
  intros Hbounded Hlinear Hclassical Hstep N. induction N as [| N IH]; intros HN Hq; [lia |].
  destruct (Nat.eq_dec q (S (S N))) as [-> | Hbelow]; [| destruct N as [| N]].
  - eapply error_constant_weaken; [now apply error_constant_classical | auto].
  - assert (q = 0 \/ q = 1)%nat as [-> | ->] by lia.
    + apply error_constant_weaken with (1 := error_constant_of_lebesgue _ _ lebesgue_constant_linear). auto.
    + apply error_constant_weaken with (1 := error_constant_linear). auto.
  - eapply error_constant_weaken; [apply error_constant_step, IH | apply Hstep]; lia.
Qed.

(** Doubling [p] pays for the next term, even as the divisor grows from [u] to [v]. *)
Lemma doubling_absorbs p u v w :
  0 < p -> 0 < u -> 0 < v -> 0 < w -> v * (w + u) <= 2 * u * w -> p / u + p / w <= 2 * p / v.
Proof.
  intros Hp Hu Hv Hw Hroom. apply Rmult_le_reg_r with (u * v * w); [now repeat apply Rmult_lt_0_compat |].
  replace (_ * (u * v * w)) with (p * (v * (w + u))) by (field; lra).
  replace (_ * (u * v * w)) with (p * (2 * u * w)) by (field; lra). nra.
Qed.

Lemma reciprocal_le p u v : 0 <= p -> 0 < v <= u -> p / u <= p / v.
Proof. intros Hp Huv. now apply Rmult_le_compat_l, Rinv_le_contravar. Qed.

Lemma two_pow_pos n : 0 < 2 ^ n.
Proof. apply pow_lt. lra. Qed.

(** * The paper's constants *)

(** With [N + 1] in place of the paper's [N], the induction goes through from degree 1. *)
Lemma error_constant_halving N q : (1 <= N)%nat -> (q <= S N)%nat -> error_constant N q (2 ^ (S N - q) / INR (S N)).
Proof.
  apply (error_constant_induction q (fun N => 2 ^ (S N - q) / INR (S N))); clear N.
  - intros ->. simpl. lra.
  - intros ->. simpl. lra.
  - intros N _ ->. rewrite Nat.sub_diag, pow_O, S_INR. pose proof (pos_INR N). apply reciprocal_le; lra.
  - intros N HN%(le_INR 1) Hq. rewrite (Nat.sub_succ_l q (S N) Hq), !S_INR. simpl in HN.
    apply doubling_absorbs; [apply two_pow_pos | nra ..].
Qed.

Theorem univariate_bound_holds : univariate_bound.
Proof.
  intros N q HN Hq. unfold alpha. rewrite Nat.add_1_r in *.
  apply error_constant_weaken with (1 := error_constant_halving N q HN Hq).
  apply reciprocal_le; [left; apply two_pow_pos | split; [now apply lt_0_INR | apply le_INR; lia]].
Qed.

Theorem lebesgue_bound_holds : lebesgue_bound.
Proof.
  intros N. induction 1 as [| N HN IH].
  - apply lebesgue_constant_weaken with (1 := lebesgue_constant_linear). simpl. lra.
  - assert (N = 1 \/ 2 <= N)%nat as [-> | Htwo%le_INR] by lia.
    + apply lebesgue_constant_weaken with (1 := lebesgue_constant_step _ _ HN lebesgue_constant_linear). simpl. lra.
    + apply lebesgue_constant_weaken with (1 := lebesgue_constant_step _ _ HN IH). rewrite S_INR. simpl in *.
      pose proof (doubling_absorbs (2 ^ N) (INR N) (INR N + 1) (2 * (INR N + 1)) (two_pow_pos N)) as Habsorb.
      replace (2 * 2 ^ N / (4 * _)) with (2 ^ N / (2 * (INR N + 1))) by (field; lra).
      lapply (Habsorb ltac:(lra) ltac:(lra) ltac:(lra)); [lra | nra].
Qed.

(** * The planner's constants *)

Lemma node_weight_large k : (2 <= k)%nat -> node_weight k = 1 / (4 * INR k).
Proof. intros Hk. unfold node_weight. destruct (Nat.eqb_spec k 1); [lia | reflexivity]. Qed.

Lemma newton_constant_valid N q : (1 <= N)%nat -> (1 <= q <= S N)%nat -> error_constant N q (newton_constant N q).
Proof.
  intros HN [Hpositive Hq]. revert N HN Hq. apply error_constant_induction; unfold newton_constant.
  - lia.
  - intros ->. unfold node_weight. simpl. lra.
  - intros N HN ->. rewrite Nat.add_1_r, Nat.sub_diag, node_weight_large by lia. simpl sum. lra.
  - intros N HN Hq. rewrite !Nat.add_1_r, (Nat.sub_succ_l q (S N) Hq), sum_last.
    replace (q + (S N - q))%nat with (S N) by lia. rewrite (node_weight_large (S N)) by lia. lra.
Qed.

Lemma peeled_constant_valid N q : (1 <= N)%nat -> (1 <= q <= S N)%nat -> error_constant N q (peeled_constant N q).
Proof.
  intros HN [Hpositive Hq]. unfold peeled_constant. rewrite Nat.add_1_r. revert N HN Hq.
  apply (error_constant_induction q (fun N => 2 ^ (S N - q) / (4 * INR q))).
  - lia.
  - intros ->. simpl. lra.
  - intros N _ ->. rewrite Nat.sub_diag, pow_O. lra.
  - intros N _ Hq. rewrite (Nat.sub_succ_l q (S N) Hq). apply le_INR in Hq. apply lt_0_INR in Hpositive.
    apply doubling_absorbs; [apply two_pow_pos | nra ..].
Qed.

Lemma newton_lebesgue_valid N : (1 <= N)%nat -> lebesgue_constant N (newton_lebesgue N).
Proof.
  unfold newton_lebesgue. induction 1 as [| N HN IH].
  - apply lebesgue_constant_weaken with (1 := lebesgue_constant_linear). unfold node_weight. simpl. lra.
  - apply lebesgue_constant_weaken with (1 := lebesgue_constant_step _ _ HN IH).
    rewrite sum_last, (node_weight_large (S N)) by lia. lra.
Qed.

Theorem closed_form_constants_holds : closed_form_constants.
Proof.
  intros N HN. split; [| now apply newton_lebesgue_valid]. intros q Hq.
  split; [apply newton_constant_valid | apply peeled_constant_valid]; lia.
Qed.
