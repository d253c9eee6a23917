(** Roots, logarithms and ceilings. *)

From Coq Require Import Reals ZArith Lia Lra.
From PPIGD Require Import MethodStatements.
Open Scope R_scope.

Lemma root_nonneg n x : 0 <= root n x.
Proof. unfold root. destruct (Rlt_dec 0 x); [left; apply exp_pos | lra]. Qed.

Lemma root_pow n x : (1 <= n)%nat -> root n x ^ n = Rmax 0 x.
Proof.
  intros Hn. unfold root. destruct (Rlt_dec 0 x).
  - rewrite <- Rpower_pow, Rpower_mult, Rinv_l, Rpower_1, Rmax_right; try lra; [apply not_0_INR; lia | apply exp_pos].
  - rewrite pow_i, Rmax_left by (lia || lra). reflexivity.
Qed.

Lemma pow_le_inv n x y : (1 <= n)%nat -> 0 <= y -> x ^ n <= y ^ n -> x <= y.
Proof.
  intros Hn Hy H. apply Rnot_lt_le. intros Hlt. destruct n; [lia |].
  assert (y ^ n <= x ^ n) by (apply pow_incr; lra). assert (0 < x ^ n) by (apply pow_lt; lra). simpl in H. nra.
Qed.

Lemma root_le n x y : (1 <= n)%nat -> 0 <= y -> x <= y ^ n -> root n x <= y.
Proof.
  intros Hn Hy H. apply (pow_le_inv n); auto. rewrite root_pow by easy. apply Rmax_lub; auto using pow_le.
Qed.

Lemma ln_le_iff x y : 0 < x -> 0 < y -> ln x <= ln y <-> x <= y.
Proof.
  intros Hx Hy. split; intros H; apply Rnot_lt_le; intros Hlt.
  - apply ln_increasing in Hlt; lra.
  - apply ln_lt_inv in Hlt; lra.
Qed.

Lemma ceiling_le x n : (ceiling x <= n)%nat <-> x <= INR n.
Proof.
  unfold ceiling. destruct (base_Int_part (- x)) as [Hbelow Habove]. rewrite INR_IZR_INZ.
  transitivity (- Int_part (- x) <= Z.of_nat n)%Z; [lia |]. split; intros H.
  - apply IZR_le in H. rewrite opp_IZR in H. lra.
  - apply Z.lt_succ_r, lt_IZR. rewrite succ_IZR, opp_IZR. lra.
Qed.

Lemma ceiling_above x : x <= INR (ceiling x).
Proof. now apply ceiling_le. Qed.

Lemma ceiling_near x : 0 <= x -> INR (ceiling x) < x + 1.
Proof.
  intros Hx. destruct (ceiling x) as [| k] eqn:Hk; [simpl; lra |].
  rewrite S_INR. apply Rplus_lt_compat_r, Rnot_le_lt. rewrite <- ceiling_le. lia.
Qed.
