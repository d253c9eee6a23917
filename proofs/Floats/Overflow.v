(** Where the reach is in range, binary64 computes what the model without overflow does. *)

From Coq Require Import Reals Bool Lia Lra.
From Flocq Require Import Core BinarySingleNaN.
From PPIGD Require Import FloatStatements Nearest Expressions.
Open Scope R_scope.

(** * One operation *)

Definition stands_for (a : f64) (x : R) : Prop := is_finite a = true /\ B2R a = x.

Lemma in_range x : Rabs (nearest x) < 2 ^ 1024 ->
  Rlt_bool (Rabs (round radix2 (SpecFloat.fexp 53 1024) (round_mode mode_NE) x)) (bpow radix2 1024) = true.
Proof. rewrite pow_bpow. apply Rlt_bool_true. Qed.

Lemma add_stands_for a b x y : stands_for a x -> stands_for b y -> Rabs (nearest (x + y)) < 2 ^ 1024 ->
  stands_for (@Bplus 53 1024 eq_refl eq_refl mode_NE a b) (nearest (x + y)).
Proof.
  intros [Ha <-] [Hb <-] Hrange. pose proof (Bplus_correct 53 1024 eq_refl eq_refl mode_NE a b Ha Hb) as H.
  rewrite in_range in H by assumption. split; apply H.
Qed.

Lemma multiply_stands_for a b x y : stands_for a x -> stands_for b y -> Rabs (nearest (x * y)) < 2 ^ 1024 ->
  stands_for (@Bmult 53 1024 eq_refl eq_refl mode_NE a b) (nearest (x * y)).
Proof.
  intros [Ha <-] [Hb <-] Hrange. pose proof (Bmult_correct 53 1024 eq_refl eq_refl mode_NE a b) as H.
  rewrite in_range, Ha, Hb in H by assumption. split; apply H.
Qed.

Lemma fuse_stands_for a b c x y z : stands_for a x -> stands_for b y -> stands_for c z ->
  Rabs (nearest (x * y + z)) < 2 ^ 1024 ->
  stands_for (@Bfma 53 1024 eq_refl eq_refl mode_NE a b c) (nearest (x * y + z)).
Proof.
  intros [Ha <-] [Hb <-] [Hc <-] Hrange. pose proof (Bfma_correct 53 1024 eq_refl eq_refl mode_NE a b c Ha Hb Hc) as H.
  cbv zeta in H. rewrite in_range in H by assumption. split; apply H.
Qed.

(** * A bound on every intermediate result *)

Definition leaf_reach (a : f64) : R := Rmax 1 (Rabs (B2R a)).

Definition limit (e : tree f64) : R := (1 + roundoff) ^ roundings (fun _ => O) e * exactly leaf_reach e.

Lemma tree_reach_ge_one e : 1 <= exactly leaf_reach e.
Proof. apply exactly_ge_one. intros. apply Rmax_l. Qed.

Lemma limit_ge_one e : 1 <= limit e.
Proof.
  pose proof (tree_reach_ge_one e). pose proof (growth_nonneg (roundings (fun _ => O) e)). unfold limit, growth_of in *. nra.
Qed.

Lemma powers_add j k r s : 0 <= r -> 0 <= s ->
  (1 + roundoff) * ((1 + roundoff) ^ j * r + (1 + roundoff) ^ k * s) <= (1 + roundoff) ^ S (Nat.max j k) * (r + s).
Proof.
  intros Hr Hs. pose proof (growth_le _ _ (Nat.le_max_l j k)). pose proof (growth_le _ _ (Nat.le_max_r j k)).
  pose proof roundoff_range. unfold growth_of in *. cbn [pow]. rewrite Rmult_assoc. apply Rmult_le_compat_l; nra.
Qed.

Lemma limit_sum a b : (1 + roundoff) * (limit a + limit b) <= limit (Sum a b).
Proof. pose proof (tree_reach_ge_one a). pose proof (tree_reach_ge_one b). apply powers_add; lra. Qed.

Lemma limit_times a b : limit a * limit b =
  (1 + roundoff) ^ (roundings (fun _ => O) a + roundings (fun _ => O) b) * exactly leaf_reach (Product a b).
Proof. unfold limit, exactly. rewrite pow_add. simpl. ring. Qed.

Lemma limit_product a b : (1 + roundoff) * (limit a * limit b) <= limit (Product a b).
Proof. rewrite limit_times, <- Rmult_assoc. apply Rle_refl. Qed.

Lemma limit_fused a b c : (1 + roundoff) * (limit a * limit b + limit c) <= limit (Fused a b c).
Proof.
  pose proof (tree_reach_ge_one (Product a b)). pose proof (tree_reach_ge_one c). rewrite limit_times. apply powers_add; lra.
Qed.

Lemma abs_sum_le x y r s : Rabs x <= r -> Rabs y <= s -> Rabs (x + y) <= r + s.
Proof. pose proof (Rabs_triang x y). lra. Qed.

Lemma abs_product_le x y r s : Rabs x <= r -> Rabs y <= s -> Rabs (x * y) <= r * s.
Proof. rewrite Rabs_mult. apply Rmult_le_compat; apply Rabs_pos. Qed.

Lemma below_limit e : Rabs (roundedly (fun a : f64 => B2R a) e) <= limit e.
Proof.
  induction e as [a | a Ha b Hb | a Ha b Hb | a Ha b Hb c Hc].
  - unfold limit. simpl. rewrite Rmult_1_l. apply Rmax_r.
  - pose proof (limit_ge_one a). pose proof (limit_ge_one b).
    apply Rle_trans with (2 := limit_sum a b), nearest_size; [lra | now apply abs_sum_le].
  - pose proof (limit_ge_one a). pose proof (limit_ge_one b).
    apply Rle_trans with (2 := limit_product a b), nearest_size; [nra | now apply abs_product_le].
  - pose proof (limit_ge_one a). pose proof (limit_ge_one b). pose proof (limit_ge_one c).
    apply Rle_trans with (2 := limit_fused a b c), nearest_size; [nra | auto using abs_sum_le, abs_product_le].
Qed.

(** Every limit is at least 1, so those of the operands are below that of the result. *)
Lemma operands_below e bound : limit e < bound ->
  match e with
  | Leaf _ => True
  | Sum a b | Product a b => limit a < bound /\ limit b < bound
  | Fused a b c => limit a < bound /\ limit b < bound /\ limit c < bound
  end.
Proof.
  pose proof roundoff_range. destruct e as [| a b | a b | a b c]; [easy | ..].
  all: pose proof (limit_ge_one a); pose proof (limit_ge_one b).
  all: assert (limit a <= limit a * limit b /\ limit b <= limit a * limit b) by nra.
  - pose proof (limit_sum a b). nra.
  - pose proof (limit_product a b). nra.
  - pose proof (limit_ge_one c). pose proof (limit_fused a b c). nra.
Qed.

Theorem binary64_evaluation_holds : binary64_evaluation.
Proof.
  intros e Hfinite Hrange. unfold growth_of in Hrange. rewrite Rplus_minus in Hrange.
  change (limit e < 2 ^ 1024) in Hrange. change (stands_for (in_binary64 e) (roundedly (fun a : f64 => B2R a) e)).
  induction e as [a | a Ha b Hb | a Ha b Hb | a Ha b Hb c Hc]; [easy | ..].
  all: pose proof (Rle_lt_trans _ _ _ (below_limit _) Hrange) as Hresult; apply operands_below in Hrange.
  all: cbn [fold] in Hfinite; rewrite !andb_true_iff in Hfinite.
  - apply add_stands_for; [tauto | tauto | exact Hresult].
  - apply multiply_stands_for; [tauto | tauto | exact Hresult].
  - apply fuse_stands_for; [tauto | tauto | tauto | exact Hresult].
Qed.
