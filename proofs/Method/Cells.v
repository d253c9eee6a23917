(** How many cells an axis a tolerance needs, and how accurate they really are. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements UnivariateStatements MethodStatements.
From PPIGD Require Import Sums Roots Univariate Tensor Grid PaperBounds.
Open Scope R_scope.

(** * [most_cells] *)

Lemma lebesgue_factor_pos l : (1 <= l)%nat -> 0 < 2 ^ l / INR l.
Proof. intros. apply Rdiv_lt_0_compat; [apply pow_lt; lra | now apply lt_0_INR]. Qed.

Lemma lebesgue_factor_le l : (2 <= l)%nat -> 2 ^ l / INR l + 2 <= 2 ^ l.
Proof.
  intros Hl. assert (2 ^ 2 <= 2 ^ l) by (apply Rle_pow; [lra | easy]). apply le_INR in Hl. simpl in Hl.
  assert (/ INR l <= / 2) by (apply Rinv_le_contravar; lra). nra.
Qed.

Lemma most_cells_pow d l Lh delta : (1 <= l)%nat -> 0 < delta ->
  Rmax 0 Lh * (2 ^ l) ^ d <= delta * INR (most_cells d l Lh delta) ^ l.
Proof.
  intros Hl Hdelta. assert (0 < (2 ^ l) ^ d) by (repeat apply pow_lt; lra).
  assert (Hpow : (2 ^ d * root l (Lh / delta)) ^ l <= INR (most_cells d l Lh delta) ^ l).
  { apply pow_incr. split; [apply Rmult_le_pos; [apply pow_le; lra | apply root_nonneg] |].
    apply ceiling_le, Nat.le_max_r. }
  rewrite Rpow_mult_distr, root_pow, <- pow_mult, Nat.mul_comm, pow_mult in Hpow by easy.
  replace (Rmax 0 Lh) with (delta * Rmax 0 (Lh / delta)); [nra |].
  rewrite <- RmaxRmult by lra. f_equal; field; lra.
Qed.

Theorem most_cells_suffice_holds : most_cells_suffice.
Proof.
  intros d l Lh delta Hl Hdelta. split; [unfold most_cells; lia |].
  eapply Rle_trans; [| apply most_cells_pow; [lia | easy]].
  pose proof (lebesgue_factor_pos l ltac:(lia)). pose proof (lebesgue_factor_le l Hl).
  apply Rle_trans with (Rmax 0 Lh * (2 ^ l / INR l + 1) ^ d).
  - apply Rmult_le_compat_r; [apply pow_le; lra | apply Rmax_r].
  - apply Rmult_le_compat_l; [apply Rmax_l | apply pow_incr; lra].
Qed.

Lemma most_cells_le d l Lh delta : (1 <= l)%nat -> INR (most_cells d l Lh delta) <= INR l + 2 ^ d * root l (Lh / delta).
Proof.
  intros Hl. apply le_INR in Hl. simpl in Hl.
  assert (Hroot : 0 <= 2 ^ d * root l (Lh / delta)) by (apply Rmult_le_pos; [apply pow_le; lra | apply root_nonneg]).
  pose proof (ceiling_near _ Hroot). unfold most_cells. apply Nat.max_case; lra.
Qed.

(** * The margin *)

Lemma sharp_piecewise_error d l m Lh bound g x :
  holder d origin 1 l Lh g -> (l <= m)%nat -> in_cube d origin 1 x ->
  / (2 * INR l) * sum d (fun k => (2 ^ l / INR l + 1) ^ k) * Lh <= bound * INR m ^ l ->
  Rabs (piecewise d l m (g none) x - g none x) <= bound.
Proof.
  intros Hg Hm Hx Hfine. pose proof (proj1 Hg) as Hl.
  apply piecewise_bound_holds with (3 := Hg) (4 := Hfine); [lia | | easy].
  apply sharp_tensor_bound_holds; [lia | lia | | now apply lebesgue_bound_holds].
  replace (/ (2 * INR l)) with (peeled_constant l l); [apply peeled_constant_valid; lia |].
  unfold peeled_constant. replace (l + 1 - l)%nat with 1%nat by lia. field. apply not_0_INR. lia.
Qed.

Lemma geometric_sum_le a b d : 0 <= a -> a + 1 <= b -> b * sum d (fun k => a ^ k) <= b ^ d.
Proof.
  intros Ha Hb. destruct d; [simpl; lra |]. apply Rmult_le_compat_l; [lra |].
  induction d; [simpl; lra |]. rewrite sum_first. cbn [pow]. rewrite sum_scale.
  change (fun k => a ^ k) with (pow a) in IHd. fold (pow b d) in *.
  assert (1 <= b ^ d) by (apply pow_R1_Rle; lra). nra.
Qed.

(** Theorem 1's constant is a power of the Lebesgue bound. The sharp one is a geometric sum that stops just short. *)
Theorem gradient_error_margin_holds : gradient_error_margin.
Proof.
  intros d l m Lh delta g x Hg Hx error. pose proof Hg as (Hl & HLh & _).
  assert (0 < INR l) by now apply lt_0_INR. assert (0 < 2 ^ l) by (apply pow_lt; lra).
  pose proof (lebesgue_factor_pos l Hl). split.
  - intros [Hm Hfine]. apply sharp_piecewise_error with Lh; try easy.
    rewrite pow_add. apply Rmult_le_reg_l with (2 * 2 ^ l); [lra |].
    pose proof (geometric_sum (2 ^ l / INR l) d) as Hsum. set (s := sum d _) in *.
    replace (2 * 2 ^ l * (_ * Lh)) with (2 ^ l / INR l * s * Lh) by (field; lra).
    replace (2 * 2 ^ l * _) with (delta * INR m ^ l) by (field; lra). rewrite Hsum. lra.
  - intros Hl2 Hdelta Hm. apply sharp_piecewise_error with Lh; [easy | rewrite Hm; apply Nat.le_max_l | easy |].
    pose proof (most_cells_pow d l Lh delta Hl Hdelta) as Hfine. rewrite <- Hm, Rmax_right in Hfine by easy.
    pose proof (lebesgue_factor_le l Hl2). assert (0 < (2 ^ l) ^ d) by now apply pow_lt.
    pose proof (geometric_sum_le (2 ^ l / INR l + 1) (2 ^ l) d ltac:(lra) ltac:(lra)) as Hsum. set (s := sum d _) in *.
    apply Rmult_le_reg_l with (INR l * 2 ^ l); [nra |].
    replace (INR l * 2 ^ l * (_ * Lh)) with (2 ^ l * s * Lh / 2) by (field; lra).
    replace (INR l * 2 ^ l * _) with (delta * INR m ^ l) by (field; lra). nra.
Qed.
